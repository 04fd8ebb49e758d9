namespace FastFade.Logs.Fitting.MovingMeans;

/// <summary>One way to explain a log's levels.</summary>
/// <param name="Name">What to call it among the candidates.</param>
/// <param name="ChannelOf">Its channel for each of the <see cref="Links.Halves"/>.</param>
internal sealed record LevelModel(string Name, Func<int, Channel> ChannelOf)
{
    public Channel Whole => field ??= ChannelOf(Links.Halves.Whole);
}

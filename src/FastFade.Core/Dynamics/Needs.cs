namespace FastFade.Core.Dynamics;

/// <summary>The kinds of dynamics that methods need.</summary>
internal static class Needs
{
    public static DynamicsNeed<MarkovDynamics> Markov { get; } = new(dynamics => dynamics as MarkovDynamics, NotMarkov);

    public static DynamicsNeed<GaussianPair> IAndQ { get; } = new(
        dynamics => dynamics.Pair,
        dynamics => dynamics is LinkDynamics ? NotMarkov(dynamics) : "it works on I and Q, and this channel has only a power");

    private static string NotMarkov(ChannelDynamics dynamics) =>
        $"it needs a Markov channel, and one with {(dynamics as LinkDynamics)?.Memory} is not";
}

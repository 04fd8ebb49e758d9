namespace FastFade.Core.Dynamics;

/// <summary>The kinds of dynamics that methods need.</summary>
internal static class Needs
{
    private const string NotMarkov =
        "it needs a Markov channel, and a spectrum, a moving line of sight, shadowing or these branches make none";

    public static DynamicsNeed<MarkovDynamics> Markov { get; } = new(dynamics => dynamics as MarkovDynamics, _ => NotMarkov);

    public static DynamicsNeed<GaussianPair> IAndQ { get; } = new(
        dynamics => dynamics.Pair,
        dynamics => dynamics is MarkovDynamics ? "it works on I and Q, and this channel has only a power" : NotMarkov);
}

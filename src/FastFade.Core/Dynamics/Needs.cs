namespace FastFade.Core.Dynamics;

/// <summary>The kinds of dynamics that methods need.</summary>
internal static class Needs
{
    public static DynamicsNeed<GaussianPair> IAndQ { get; } =
        new(dynamics => dynamics.Pair, "it works on I and Q, which Nakagami lacks");
}

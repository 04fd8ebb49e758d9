namespace FastFade;

/// <summary>One point that an optimisation visited.</summary>
/// <param name="Values">The parameters, in the order that they were given.</param>
/// <param name="Mean">E[Z] there, as that iteration estimated it.</param>
public sealed record Iterate(IReadOnlyList<double> Values, Estimate Mean);

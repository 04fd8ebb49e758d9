namespace FastFade.Core.Problems;

/// <summary>The fields of a <see cref="FadeProblem"/>. A copy by <c>with</c> changes some and keeps all the others.</summary>
internal sealed record ProblemParts(Channel Channel, Threshold Threshold, double Horizon, int? Steps, Start Start)
{
    /// <exception cref="ArgumentException">The parts do not suit each other.</exception>
    public FadeProblem ToProblem() => new(this);
}

namespace FastFade.Core.Results;

/// <summary>Probabilities at some fade times alone. A <see cref="PartialCurve"/> around it refuses all else.</summary>
internal sealed class PointCurve(IReadOnlyDictionary<double, Estimate> points) : IFadeCurve
{
    public Estimate Mean => throw new System.Diagnostics.UnreachableException();

    public Estimate Variance => throw new System.Diagnostics.UnreachableException();

    public Estimate Exceeding(double fadeTime) => points[fadeTime];
}

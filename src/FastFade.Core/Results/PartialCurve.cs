using FastFade.Core.Checks;

namespace FastFade.Core.Results;

/// <summary>The part of a curve that a method computed when it was asked for some fade times alone.</summary>
internal sealed class PartialCurve(IFadeCurve curve, IEnumerable<double> times) : IFadeCurve
{
    private readonly HashSet<double> asked = [.. times];

    public Estimate Mean => throw Missing("The mean");

    public Estimate Variance => throw Missing("The variance");

    public Estimate Exceeding(double fadeTime) =>
        asked.Contains(fadeTime) ? curve.Exceeding(fadeTime) : throw Missing($"P(Z > {Require.Show(fadeTime)})");

    private static InvalidOperationException Missing(string what) =>
        new($"{what} was not computed: this method did only what the option At asked for. Leave At out to get everything.");
}

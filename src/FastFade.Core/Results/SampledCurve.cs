namespace FastFade;

/// <summary>The distribution of a sampled fade time, where entry j of <paramref name="ccdf"/> is P(Z_N &gt; jΔt).</summary>
internal sealed class SampledCurve(FadeProblem problem, Estimate[] ccdf, Estimate mean, Estimate variance) : IFadeCurve
{
    public Estimate Mean => mean;

    public Estimate Variance => variance;

    public static SampledCurve From(FadeCounts counts)
    {
        var ccdf = new Estimate[counts.Problem.Samples];
        counts.CopyCcdfTo(ccdf);
        return new(counts.Problem, ccdf, counts.Mean, counts.Variance);
    }

    public Estimate Exceeding(double fadeTime) =>
        problem.SamplesToExceed(fadeTime) is var least && least <= ccdf.Length ? ccdf[least - 1] : Estimate.Certain(0);
}

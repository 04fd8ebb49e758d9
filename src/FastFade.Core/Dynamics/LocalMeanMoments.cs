using FastFade.Core.Special;

namespace FastFade.Core.Dynamics;

/// <summary>The second moments of a link's local mean G, as a factor on the power.</summary>
internal static class LocalMeanMoments
{
    /// <summary>The trapezoid rule has ten points or more to each piece of a spline, as far as the density reaches.</summary>
    private static readonly (double Z, double Weight)[] Fine = Rule(spacing: 0.003, farthest: 38);

    /// <summary>The rules for two times. The inner one may be coarse, since the outer one averages its error out.</summary>
    private static readonly (double Z, double Weight)[] Outer = Rule(0.01, farthest: 12), Inner = Rule(0.1, farthest: 12);

    /// <summary>E[G·G′] and Cov(G, G′), for the local means at two times.</summary>
    public static (double MeanProduct, double Covariance) Across(Link link, double lag)
    {
        double correlation = link.Motion?.Correlation(lag) ?? 1;
        if (link.Curve is null)
        {
            double logVariance = link.ShadowingNepers * link.ShadowingNepers;
            double ofProduct = Math.Exp((1 + correlation) * logVariance);
            return (ofProduct, Math.Exp(logVariance) * Elementary.ExpM1(correlation * logVariance));
        }

        double Factor(double z) => Math.Exp(link.LogLocalMean(z));
        double novelty = Math.Sqrt((1 - correlation) * (1 + correlation));
        double Later(double z) => novelty == 0 ? Factor(z) : Mean(Inner, own => Factor((correlation * z) + (novelty * own)));
        double mean = Mean(Fine, Factor);
        double covariance = Mean(novelty == 0 ? Fine : Outer, z => (Factor(z) - mean) * (Later(z) - mean));
        return (covariance + (mean * mean), covariance);
    }

    private static double Mean((double Z, double Weight)[] rule, Func<double, double> of) =>
        rule.Sum(point => point.Weight * of(point.Z));

    private static (double Z, double Weight)[] Rule(double spacing, double farthest)
    {
        IEnumerable<double> points = Enumerable.Range(0, (int)(2 * farthest / spacing)).Select(n => (n * spacing) - farthest);
        return [.. points.Select(z => (z, spacing * Gaussian.Density(z)))];
    }
}

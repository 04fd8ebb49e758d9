using FastFade.Core.ClosedForms;
using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Core.Problems;
using FastFade.Core.Special;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.Gradients.Malliavin;

/// <summary>The gradient of E[Z] in closed form, for channels with I and Q.</summary>
/// <remarks>By the divergence theorem, the expected Malliavin weights over the disc are integrals around its edge.</remarks>
internal static class OutageGradient
{
    public static (GaussianSensitivity I, GaussianSensitivity Q) Laws(FadeProblem problem, GaussianPair pair, double time) =>
        (GaussianSensitivity.Of(pair.InPhase, problem.Start.InPhase, time),
            GaussianSensitivity.Of(pair.Quadrature, problem.Start.Quadrature, time));

    /// <summary>The derivative along each direction, with its error.</summary>
    public static Estimate[] OfMean(FadeProblem problem, ChainRule chainRule, CancellationToken cancellation)
    {
        Dictionary<double, double[]> known = [];
        double[] Basic(double time)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!known.TryGetValue(time, out double[]? gradient))
            {
                gradient = At(problem, chainRule.Pair, time);
                known.Add(time, gradient);
            }

            return gradient;
        }

        return Array.ConvertAll(chainRule.Directions, direction =>
        {
            double Along(double time) => Basic(time).Zip(direction, (slope, share) => slope * share).Sum();
            double Size(double time) => Basic(time).Zip(direction, (slope, share) => Math.Abs(slope * share)).Sum();
            var (value, error) = MeanFadeTime.Accumulate(problem, Along);
            return Estimate.Around(value, error + (MeanFadeTime.Rounding * MeanFadeTime.Accumulate(problem, Size).Value));
        });
    }

    private static double[] At(FadeProblem problem, GaussianPair pair, double time)
    {
        var (i, q) = Laws(problem, pair, time);
        Span<ScalarLane> sums = stackalloc ScalarLane[ProblemParameters.Basic];
        for (int component = 0; component < 2 && i.Law.Deviation > 0; component++)
        {
            var (own, other) = component == 0 ? (i, q) : (q, i);
            Component part = pair.Parts[component];
            var (xi, square) = Moments(own.Law, other.Law, problem.Threshold);
            new MalliavinWeights(own, part.Volatility, problem.Threshold).AddMoments(
                xi, square, ref sums[3 * component], ref sums[(3 * component) + 1], ref sums[(3 * component) + 2], ref sums[^1]);
        }

        return Array.ConvertAll(sums.ToArray(), sum => sum.Value);
    }

    /// <summary>E[1{X &lt; γ}·ξ] and E[1{X &lt; γ}(ξ² − 1)], for one component's ξ.</summary>
    private static (double Xi, double Square) Moments(LinearStep own, LinearStep other, double radius)
    {
        bool isNarrow = own.Deviation <= other.Deviation;
        double xi = 0, square = 0;
        foreach (var node in isNarrow ? QuarterCircle.Nodes(radius, own, other) : QuarterCircle.Nodes(radius, other, own))
        {
            var (x, y) = isNarrow ? (node.X, node.Y) : (node.Y, node.X);
            double right = (x - own.Offset) / own.Deviation;
            double left = (x + own.Offset) / own.Deviation;
            double weight = node.Weight * x * other.FoldedDensity(y);
            xi -= weight * (Gaussian.Density(right) - Gaussian.Density(left));
            square -= weight * ((right * Gaussian.Density(right)) + (left * Gaussian.Density(left)));
        }

        return (xi, square);
    }
}

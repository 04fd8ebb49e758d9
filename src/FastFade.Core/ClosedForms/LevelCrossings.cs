using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Core.Special;

namespace FastFade.Core.ClosedForms;

/// <summary>How often a fade begins in a stationary Markov channel.</summary>
internal static class LevelCrossings
{
    /// <summary>The relative error that each integral aims at.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>A circle's absolute tolerance, as a share of the tolerance on the threshold's circle.</summary>
    private const double NegligibleShare = 1e-3;

    /// <summary>A point that weighs less than this share of that tolerance is skipped, which saves an outage.</summary>
    private const double SkippedShare = 0.1;

    /// <summary>The chance that a sample is clear and the next one faded. The channel needs noise in each component.</summary>
    /// <remarks>
    /// It integrates the next sample's outage over the clear states. The alternative, P(one faded) − P(two faded), would lose its
    /// digits to cancellation at a short step.
    /// </remarks>
    public static Estimate Entering(MarkovDynamics dynamics, double threshold, double period, CancellationToken cancellation)
    {
        EnvelopeLaw stationary = dynamics.LawAt(0, Start.Stationary);
        double move = dynamics.Parts.Max(part => Math.Sqrt(2 * part.VarianceAt(period / 2)));
        double After(Start state)
        {
            cancellation.ThrowIfCancellationRequested();
            return dynamics.LawAt(period, state).Outage(threshold);
        }

        double AtRadius(double radius, double floor) => dynamics is { Power: null, Pair: { } pair }
            ? Around(pair, radius, After, floor)
            : stationary.Density(radius) * After(Start.AtEnvelope(radius));

        // The panels widen away from the disc, and end where a Gaussian step underflows.
        double[] edges = [0, move, 4 * move, 12 * move, 40 * move];
        double negligible = NegligibleShare * Tolerance * AtRadius(threshold, floor: 0);
        var (chance, error) = Quadrature.Over(gap => AtRadius(threshold + gap, negligible), edges, Tolerance);
        return Estimate.Within(chance, error + (Tolerance * chance) + MeanFadeTime.Underflow, 1);
    }

    /// <summary>The integral along a circle of the stationary density times a chance.</summary>
    private static double Around(GaussianPair pair, double radius, Func<Start, double> chance, double floor)
    {
        var (i, q) = pair.ComponentsAt(0, Start.Stationary);
        bool isSwapped = q.Deviation < i.Deviation;
        var (narrow, wide) = isSwapped ? (q, i) : (i, q);

        // A coordinate with a mean of 0 is symmetric, so one side stands for both.
        static (double At, double Density)[] Sides(LinearStep part, double x) => part.Offset == 0
            ? [(x, part.FoldedDensity(x))]
            : Array.ConvertAll([x, -x], at => (at, Gaussian.Density((at - part.Offset) / part.Deviation) / part.Deviation));
        double AtAngle(double angle) => (
            from x in Sides(narrow, radius * Math.Sin(angle))
            from y in Sides(wide, radius * Math.Cos(angle))
            let weight = radius * x.Density * y.Density
            where weight > SkippedShare * floor
            select weight * chance(isSwapped ? Start.At(y.At, x.At) : Start.At(x.At, y.At))).Sum();
        return Quadrature.Over(AtAngle, QuarterCircle.Edges(radius, narrow, wide), Tolerance, floor).Value;
    }
}

using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Laws;

namespace FastFade.Pde.Projections;

/// <summary>The projection of I and Q onto their power, where the phase matters and so something is lost.</summary>
/// <remarks>
/// By Itô's formula the true drift is β1² + β2² + 2k1·I(θ1 − I) + 2k2·Q(θ2 − Q), and the true variance is 4(β1²I² + β2²Q²).
/// The projection takes their expectations given R (Gyöngy, 1986).
/// </remarks>
internal sealed class ProjectedPair : ProjectedPower
{
    /// <summary>A fixed start has no law yet at time 0, so the limit is taken at this share of the horizon.</summary>
    private const double JustAfterStart = 1e-9;

    private readonly FadeProblem problem;
    private readonly GaussianPair pair;

    public ProjectedPair(FadeProblem problem, GaussianPair pair, Projection projection)
        : base(projection)
    {
        Require.That(
            projection != Projection.Affine || pair.IsIsotropic,
            nameof(projection),
            "The affine projection needs I and Q to share k and beta, as in Rice. Use the exact projection.");
        Require.That(
            pair.HasNoise,
            nameof(projection),
            "Projecting onto the power needs noise in both I and Q. Give a number of steps, and sample with no projection.");
        this.problem = problem;
        this.pair = pair;
    }

    public override bool IsLossless => false;

    public override bool DependsOnTime => !problem.Start.IsStationary;

    public override bool NeedsQuadrature => At(problem.Horizon).Moments is CircleMoments;

    public override PowerCoefficients At(double time)
    {
        Component i = pair.InPhase;
        Component q = pair.Quadrature;
        var (lawI, lawQ) = pair.ComponentsAt(Math.Max(time, JustAfterStart * problem.Horizon), problem.Start);
        double noiseI = i.Volatility * i.Volatility;
        double noiseQ = q.Volatility * q.Volatility;
        (double I, double Q) pull = (2 * i.ReversionRate * i.Mean, 2 * q.ReversionRate * q.Mean);
        PowerCoefficients exact = new(
            Inflow: noiseI + noiseQ,
            Rate: 2 * q.ReversionRate,
            RateGap: 2 * (i.ReversionRate - q.ReversionRate),
            Diffusivity: noiseQ,
            DiffusivityGap: noiseI - noiseQ,
            MomentsOf(lawI, lawQ, pull));
        if (Kind != Projection.Affine)
        {
            return exact;
        }

        // The regression of (I, Q) on R is μ + μ(R − E[R]) / 2(|μ|² + σ²).
        double squared = (lawI.Offset * lawI.Offset) + (lawQ.Offset * lawQ.Offset);
        double slope = ((pull.I * lawI.Offset) + (pull.Q * lawQ.Offset)) / (2 * (squared + lawI.Variance));
        return exact with { Inflow = exact.Inflow + (slope * squared), Rate = exact.Rate - slope, Moments = null };
    }

    /// <summary>A closed form where there is one, and otherwise a quadrature.</summary>
    private IConditionalMoments MomentsOf(LinearStep i, LinearStep q, (double I, double Q) pull)
    {
        if (pair.IsIsotropic)
        {
            return new RiceMoments(i, q, pull);
        }

        return i.Offset == 0 && q.Offset == 0 ? new HoytMoments(i, q) : new CircleMoments(i, q, pull);
    }
}

namespace FastFade;

/// <summary>The equation dR = a(t, R) dt + b(t, R) dW that stands for a channel's power.</summary>
/// <remarks>
/// By Itô's formula the true drift is β1² + β2² + 2k1·I(θ1 − I) + 2k2·Q(θ2 − Q), and the true variance is 4(β1²I² + β2²Q²).
/// The projection takes their expectations given R (Gyöngy, 1986).
/// </remarks>
internal sealed class ProjectedPower
{
    private readonly FadeProblem problem;

    public ProjectedPower(FadeProblem problem, Projection projection)
    {
        (this.problem, Kind) = (problem, projection == Projection.None ? Projection.Exact : projection);
        if (problem.Channel is IqChannel { PowerProcess: null } channel)
        {
            Require.That(
                projection != Projection.Affine || channel.IsIsotropic,
                nameof(projection),
                "The affine projection needs I and Q to share k and beta, as in Rice. Use the exact projection.");
            Require.That(
                channel.HasNoise,
                nameof(projection),
                "Projecting onto the power needs noise in both I and Q. Give a number of steps, and sample with no projection.");
        }
    }

    /// <summary>The projection in use: the exact one, where none was named.</summary>
    public Projection Kind { get; }

    /// <summary>Whether the power is a Markov process already, so that projecting changes nothing.</summary>
    public bool IsLossless => problem.Channel.PowerProcess is not null;

    public bool DependsOnTime => !IsLossless && !problem.Start.IsStationary;

    /// <summary>Whether each evaluation of the coefficients is a quadrature, and so takes microseconds.</summary>
    public bool NeedsQuadrature => At(problem.Horizon).Moments is CircleMoments;

    /// <summary>The coefficients at a time. At 0 after a fixed start, they are their limit.</summary>
    public PowerCoefficients At(double time)
    {
        if (problem.Channel.PowerProcess is { } process)
        {
            return new(process.Inflow, process.Rate, 0, process.Diffusivity, 0, null);
        }

        var channel = (IqChannel)problem.Channel;
        var (i, q) = (channel.InPhase, channel.Quadrature);
        var (lawI, lawQ) = channel.ComponentsAt(Math.Max(time, 1e-9 * problem.Horizon), problem.Start);
        double noiseI = i.Volatility * i.Volatility, noiseQ = q.Volatility * q.Volatility;
        (double I, double Q) pull = (2 * i.ReversionRate * i.Mean, 2 * q.ReversionRate * q.Mean);
        PowerCoefficients exact = new(
            noiseI + noiseQ,
            2 * q.ReversionRate,
            2 * (i.ReversionRate - q.ReversionRate),
            noiseQ,
            noiseI - noiseQ,
            channel.IsIsotropic ? new RiceMoments(lawI, lawQ, pull)
            : (lawI.Offset, lawQ.Offset) == (0, 0) ? new HoytMoments(lawI, lawQ)
            : new CircleMoments(lawI, lawQ, pull));
        if (Kind != Projection.Affine)
        {
            return exact;
        }

        // The regression of (I, Q) on R is μ + μ(R − E[R]) / 2(|μ|² + σ²).
        double squared = (lawI.Offset * lawI.Offset) + (lawQ.Offset * lawQ.Offset);
        double slope = ((pull.I * lawI.Offset) + (pull.Q * lawQ.Offset)) / (2 * (squared + lawI.Variance));
        return exact with { Inflow = exact.Inflow + (slope * squared), Rate = exact.Rate - slope, Moments = null };
    }
}

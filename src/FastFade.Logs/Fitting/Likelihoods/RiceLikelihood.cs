using FastFade.Core.Special;
using FastFade.Logs.Recordings;
using FastFade.Simd.Lanes;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>
/// The likelihood of each Rice envelope given the one before, with both phases integrated out. The envelope is not a Markov
/// process, so this leaves a little information unused, but it has no bias.
/// </summary>
/// <remarks>
/// The coordinates are the logarithms of a step's noise, of the rate that the power's correlation shows over one sample
/// period, and of 1 + K². Near Rayleigh's channel, these laws move with K² and not with K.
/// </remarks>
internal sealed class RiceLikelihood : Likelihood
{
    /// <summary>Bounds on Var R / E[R]² that keep the first K in range, and above 0.29: the likelihood is flat at 0.</summary>
    private const double MinSpread = 1e-10, MaxSpread = 0.95;

    /// <summary>The last coordinate at K = 1e13, well past the range of K and well short of overflow.</summary>
    private const double MaxCoordinate = 60;

    /// <summary>The quadrature over the angle: its relative error, and the nodes per √concentration that reach it.</summary>
    private const double AngleError = 1e-10, StepsPerRoot = 3.2;

    public RiceLikelihood(Recording trace, TraceMoments moments)
        : base(trace, moments)
    {
        // The power's squared coefficient of variation is (1 + 2K) / (1 + K)².
        double spread = Math.Clamp(moments.Power.Variance / Math.Pow(moments.Power.Mean, 2), MinSpread, MaxSpread);
        double root = Math.Sqrt(1 - spread);
        double k = root * (1 + root) / spread;
        Guess = [0, Math.Log(moments.Power.StepRate), Elementary.Log1P(k * k)];
        Guess[0] = -Math.Log(2 * (1 + k) * Part(Guess).Variance);
    }

    public override double[] Guess { get; }

    public override double Min => 0;

    public override bool IsFull => false;

    public override ParameterTransform[] Transforms =>
    [
        PowerTransform(point => 2 * (1 + KFactor(point[2])) * Part(point).Variance),
        RateTransform(
            Parameter.Rate,
            point => Math.Log(2 * ComponentStepRate(point)) + Math.Max(0, point[1] - Math.Log(StepRate(point[1])))),
        new(Parameter.KFactor, point => point[2], KFactor),
    ];

    public override Terms At(double[] point) => (from, to) => Sum(Part(point), KFactor(point[2]), from, to);

    private static double KFactor(double coordinate) => Math.Sqrt(Elementary.ExpM1(Math.Clamp(coordinate, 0, MaxCoordinate)));

    private static AutoregressiveStep Part(double[] point) => new(ComponentStepRate(point), point[0]);

    /// <summary>k·Δt. With ρ = e^(−kΔt), the power's correlation is (ρ² + 2Kρ) / (1 + 2K).</summary>
    private static double ComponentStepRate(double[] point)
    {
        double k = KFactor(point[2]);
        double stepRate = StepRate(point[1]);
        double reach = Math.Exp(-stepRate) * (1 + (2 * k));
        double root = Math.Sqrt((k * k) + reach);
        return stepRate > 1
            ? -Math.Log(reach / (k + root))
            : -Elementary.Log1P(Elementary.ExpM1(-stepRate) * (1 + (2 * k)) / (1 + k + root));
    }

    /// <summary>The mean of e^(z·cos ψ) I0(b·L) over the angle ψ between two samples, scaled by e^(−z − b·L) at ψ = 0.</summary>
    /// <remarks>
    /// L is the length of their sum. The integrand is periodic with one peak, so a few even steps give ten digits.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double OverAngle(BesselTable bessel, double before, double after, double z, double b)
    {
        double longest = before + after + double.Epsilon;
        double cross = 4 * before * after;
        double steps = 2 + Math.Ceiling(StepsPerRoot * Math.Sqrt(z + (b * cross / (4 * longest))));

        // The sines of half of each angle obey a recurrence.
        double sin = Math.Sin(Math.PI / 4 / steps);
        double earlier = -sin;
        double twiceCos = 2 - (4 * sin * sin);
        double sum = 0;
        double term = 1;
        for (int step = 0; step < steps && term > AngleError * sum; step++)
        {
            double square = sin * sin;
            double length = Math.Sqrt((longest * longest) - (cross * square));
            term = Math.Exp(-square * ((2 * z) + (b * cross / (length + longest)))) * bessel.ScaledI0(b * length);
            sum += term;
            double nextSin = (twiceCos * sin) - earlier;
            earlier = sin;
            sin = nextSin;
        }

        return sum / steps;
    }

    [MethodImpl(Backends.HotLoop)]
    private double Sum(AutoregressiveStep step, double kFactor, int from, int to)
    {
        BesselTable bessel = BesselTable.OfI0;
        double lineOfSight = Math.Sqrt(2 * kFactor * step.Variance);
        double slope = lineOfSight / step.Variance;
        double sum = 0;
        double before = from == 0 ? 0 : Scale * Trace.Envelope(from - 1);
        for (int n = from; n < to; n++)
        {
            double after = Scale * Trace.Envelope(n);
            step.Over(Trace.Gap(n));
            double mean =
                OverAngle(bessel, before, after, step.Decay * before * after * step.Precision, slope / (1 + step.Decay));
            sum += step.LogDensity(before - lineOfSight, after - lineOfSight) - (0.5 * step.LogVariance)
                + Math.Log(mean / bessel.ScaledI0(slope * before));
            before = after;
        }

        return sum;
    }
}

using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using MathNet.Numerics;

namespace FastFade.Core.ClosedForms;

/// <summary>
/// Var Z of a link with no shadowing whose power is a sum of squared i.i.d. Gaussians, from the covariance of the fade indicator
/// at two times.
/// </summary>
/// <remarks>That covariance depends on the lag through |ρ|² alone. It is summed over the window's lags, or integrated.</remarks>
internal sealed class LinkVariance
{
    /// <summary>The relative error of each integral.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>Tighter, so that a covariance's error does not look like roughness to the integral over the lags.</summary>
    private const double SeriesTolerance = 1e-10;

    /// <summary>The absolute error of an outage near 1.</summary>
    private const double OutageRounding = 1e-15;

    /// <summary>The panels shrink down to this share of a deep fade's length, where the covariance is near its peak.</summary>
    private const double ShareOfFade = 0.01;

    /// <summary>Up to this |ρ|² Laguerre's series converges within this many terms. Above it, an integral is quicker.</summary>
    private const double SeriesUpTo = 0.999;
    private const int SeriesTerms = 40_000;

    /// <summary>Below this many Doppler cycles per sample, only the first lags are summed. The rest are integrated.</summary>
    private const double SlowCycles = 0.01;
    private const int FirstLags = 64;

    /// <summary>The midpoint rule's relative error from that lag on.</summary>
    private const double MidpointError = 5e-4;

    /// <summary>
    /// The first WholeCycles Doppler cycles are integrated in full. After them the covariance oscillates regularly, so each
    /// interval, which ends StretchGrowth times as late as it begins, is estimated from SampledCycles cycles at its middle.
    /// </summary>
    /// <remarks>
    /// A raised-cosine window on those cycles leaves about 1e-4 of the oscillation. Using the middle of an interval is off by
    /// 2e-4 for a covariance that falls as 1/τ. StretchError covers both.
    /// </remarks>
    private const double WholeCycles = 500, SampledCycles = 12, StretchGrowth = 1.05, StretchError = 5e-4;

    /// <summary>Each halving of a stretch doubles its cost. What is left after these goes into the error.</summary>
    private const int MaxHalvings = 4;

    /// <summary>In a window of over five times as many samples, the lags after these are integrated.</summary>
    private const int MaxLags = 20_000;

    private readonly FadeProblem problem;
    private readonly LinkCrossings link;
    private readonly CancellationToken cancellation;
    private readonly double m, radius, outage;
    private readonly double[] coefficients;

    /// <param name="problem">A problem with no shadowing.</param>
    /// <param name="link">Its channel, which must be <see cref="LinkCrossings.Centred"/>.</param>
    /// <param name="cancellation">Stops the work.</param>
    public LinkVariance(FadeProblem problem, LinkCrossings link, CancellationToken cancellation)
    {
        this.problem = problem;
        this.link = link;
        this.cancellation = cancellation;
        SquareRootProcess power = link.Centred!;
        m = power.M;
        radius = problem.Threshold / Math.Sqrt(power.Part.StationaryVariance);
        outage = link.Law!.Outage(problem.Threshold);
        coefficients = Laguerre(m, radius * radius / 2);
    }

    public Estimate Solve()
    {
        double horizon = problem.Horizon;
        var (variance, error) = problem.Steps is { } samples ? OverSamples(samples) : OverTime(from: 0, to: horizon);
        double rounding = (Tolerance * variance) + Floor + MeanFadeTime.Underflow;
        return Estimate.Within(variance, error + rounding, horizon * horizon);
    }

    /// <summary>The variance's rounding error where the outage is near 1, so that 1 − outage has few digits.</summary>
    private double Floor => OutageRounding * link.Selected * Math.Pow(problem.Horizon * Math.Pow(outage, link.Selected), 2);

    /// <summary>The covariance is Σ c_k·|ρ|^(2k) from k = 1, where √(k·Γ(m)·c_k) = x^m·e^(−x)·ℓ_(k−1)(x).</summary>
    /// <remarks>ℓ_j is Laguerre's polynomial of the parameter m, scaled to a norm of 1.</remarks>
    private static double[] Laguerre(double m, double x)
    {
        double[] coefficients = new double[SeriesTerms];
        double before = 0;
        double value = Math.Exp((m * Math.Log(x)) - x - ((SpecialFunctions.GammaLn(m) + SpecialFunctions.GammaLn(m + 1)) / 2));
        for (int j = 0; j < SeriesTerms; j++)
        {
            coefficients[j] = value * value / (j + 1);
            double next =
                ((((2 * j) + 1 + m - x) * value) - (Math.Sqrt(j * (j + m)) * before)) / Math.Sqrt((j + 1) * (j + 1 + m));
            before = value;
            value = next;
        }

        return coefficients;
    }

    private (double Value, double Error) OverSamples(int samples)
    {
        double period = problem.SamplePeriod;
        bool isSlow = link.DopplerScale * period < SlowCycles;
        int ifFast = samples > 5 * MaxLags ? MaxLags : samples;
        int summed = isSlow ? Math.Min(samples, FirstLags) : ifFast;
        double Sum(int from, int to) =>
            Enumerable.Range(from, to - from).Sum(lag => 2.0 * (samples - lag) * Covariance(lag * period)) * period * period;
        (double Value, double Error) Integral(int from, int to) => OverTime((from - 0.5) * period, (to - 0.5) * period);
        int half = (summed + 1) / 2;
        double later = Sum(half, summed);
        double sum = (samples * Covariance(0) * period * period) + Sum(1, half) + later;
        if (summed == samples)
        {
            return (sum, 0);
        }

        // Sampling can alias the covariance's oscillation. The last summed lags show how far that puts the integral off.
        var (rest, error) = Integral(summed, samples);
        double aliasing = isSlow || later == 0 ? MidpointError : Math.Abs((Integral(half, summed).Value / later) - 1);
        return (sum + rest, error + (aliasing * rest));
    }

    /// <summary>2∫ (T − τ)·Cov(τ) dτ over some lags.</summary>
    private (double Value, double Error) OverTime(double from, double to)
    {
        double cycle = 1 / link.DopplerScale;
        double Weighted(double lag) => 2 * (problem.Horizon - lag) * Covariance(lag);
        (double Value, double Error) Across(double start, double end, Func<double, double> integrand)
        {
            int panels = (int)Math.Ceiling(4 * (end - start) / cycle);
            double[] edges = [.. Enumerable.Range(0, panels + 1).Select(panel => start + ((end - start) * panel / panels))];
            return Quadrature.Over(integrand, edges, Tolerance, Floor);
        }

        // A deep fade is far shorter than a cycle, so the first panels shrink towards a lag of 0.
        double near = Math.Clamp(cycle / 4, from, to);
        double shortest = Math.Max(from, ShareOfFade * Math.Min(near, radius * radius * cycle));
        int decades = (int)Math.Ceiling(Math.Log10(near / shortest));
        double[] graded = [from, .. Enumerable.Range(0, decades).Reverse().Select(decade => near / Math.Pow(10, decade))];
        var (value, error) = decades > 0 ? Quadrature.Over(Weighted, graded, Tolerance, Floor) : (0, 0);

        double whole = Math.Clamp(WholeCycles * cycle, near, to);
        var middle = whole > near ? Across(near, whole, Weighted) : default;
        double sampled = SampledCycles * cycle;
        double FromMiddle(double start, double length)
        {
            if (length <= sampled)
            {
                return Across(start, start + length, Weighted).Value;
            }

            double centre = start + (length / 2);
            double Tapered(double lag) => Weighted(lag) * (1 + Math.Cos(Math.Tau * (lag - centre) / sampled));
            return Across(centre - (sampled / 2), centre + (sampled / 2), Tapered).Value * length / sampled;
        }

        // A narrow spectral peak adds a slow variation, so an interval is halved until its value stops changing.
        double negligible = Tolerance * (value + middle.Value);
        (double Value, double Error) OverStretch(double start, double length, double coarse, int halvings)
        {
            if (length <= sampled)
            {
                return (coarse, 0);
            }

            double half = length / 2;
            double early = FromMiddle(start, half);
            double late = FromMiddle(start + half, half);
            double change = Math.Abs(early + late - coarse);
            if (change <= (StretchError * coarse) + negligible || halvings == MaxHalvings)
            {
                return (early + late, change + (StretchError * coarse));
            }

            var first = OverStretch(start, half, early, halvings + 1);
            var second = OverStretch(start + half, half, late, halvings + 1);
            return (first.Value + second.Value, first.Error + second.Error);
        }

        for (double start = whole; start < to; start *= StretchGrowth)
        {
            double length = Math.Min(to, start * StretchGrowth) - start;
            var stretch = OverStretch(start, length, FromMiddle(start, length), halvings: 0);
            value += stretch.Value;
            error += stretch.Error;
        }

        return (value + middle.Value, error + middle.Error);
    }

    /// <summary>The covariance of the strongest branch's fade indicator across a lag.</summary>
    private double Covariance(double lag)
    {
        cancellation.ThrowIfCancellationRequested();
        double ofOne = OfOneBranch(link.LogPowerCorrelation(lag));
        return link.ForAll((outage * outage) + ofOne, Estimate.Certain(ofOne)).Value;
    }

    private double OfOneBranch(double logCorrelation)
    {
        double correlation = Math.Exp(logCorrelation);
        if (logCorrelation == 0 || outage is 0 or 1)
        {
            return outage * (1 - outage);
        }

        if (correlation > SeriesUpTo)
        {
            return Math.Max(0, ByIntegral(logCorrelation));
        }

        // The coefficients add up to less than the outage, so power × outage bounds the remaining terms.
        double sum = 0;
        double power = correlation;
        for (int k = 0; k < SeriesTerms && power * outage > SeriesTolerance * sum; k++)
        {
            sum += coefficients[k] * power;
            power *= correlation;
        }

        return sum;
    }

    /// <summary>Averages the later sample's outage over the earlier one's values on the rarer side of the threshold.</summary>
    private double ByIntegral(double logCorrelation)
    {
        double decay = Math.Exp(logCorrelation / 2);
        double step = Math.Sqrt(-Elementary.ExpM1(logCorrelation));
        double Then(double envelope) => Marcum.Density(m, 0, envelope) * Marcum.P(m, decay * envelope / step, radius / step);

        // The panels widen away from the threshold. Hardly any step crosses it from beyond the last distance.
        double[] distances = [0, 3 * step, 12 * step];
        if (outage > 0.5)
        {
            return (outage * (1 - outage)) - Quadrature.Over(gap => Then(radius + gap), distances, Tolerance).Value;
        }

        double[] depths = [.. distances.Where(depth => depth < radius), radius];
        return Quadrature.Over(depth => Then(radius - depth), depths, Tolerance).Value - (outage * outage);
    }
}

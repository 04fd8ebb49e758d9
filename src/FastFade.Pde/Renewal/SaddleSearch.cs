using System.Numerics;

namespace FastFade.Pde.Renewal;

/// <summary>Places the Bromwich line for P(τ ≤ t) near the saddle point, so that a tail keeps relative accuracy.</summary>
/// <remarks>
/// It searches x = log₂(s·t) in steps that are powers of 2, so that nearby fade times share their lines. At any real s,
/// e^(st)·E[e^(−sτ)] is Chernoff's bound on the probability. Such bounds also limit the inversion's aliasing error.
/// </remarks>
/// <param name="passage">The transform of the passage time τ.</param>
/// <param name="earliest">The minimum of τ.</param>
/// <param name="time">t, which is the last sample's time or the horizon.</param>
/// <param name="period">Δt, or 0 in continuous time.</param>
internal sealed class SaddleSearch(IPassageTransform passage, double earliest, double time, double period)
{
    /// <summary>The first and the finest step in x. No probability within the range of a double needs a finer one.</summary>
    private const double WidestStep = 2, FinestStep = 1.0 / 64;

    /// <summary>The step is fine enough once the log-integrand rises by less than this on each side of its minimum.</summary>
    private const double GentleRise = 2;

    /// <summary>The line lies where the log-integrand is this far above its minimum, trading digits for fewer terms.</summary>
    private const double MinRise = 2.5, MaxRise = 5;

    /// <summary>The logarithm of a probability can lie this far below that of its Chernoff bound.</summary>
    private const double BelowBound = 5;

    /// <summary>At this s·Δt, one more sample weighs nothing. It is reached where every sample must be faded.</summary>
    private const double SteepestDamping = 32;

    /// <summary>Beyond this x, s·t has no digits left for the answer.</summary>
    private const double Farthest = 44;

    private readonly Dictionary<double, double> bounds = [];

    /// <summary>A window of one sample has t = 0.</summary>
    private double Unit => Math.Max(time, period);

    /// <summary>The logarithm of the smallest Chernoff bound that was found.</summary>
    public double LogBound => bounds.Values.Where(bound => !double.IsNaN(bound)).DefaultIfEmpty().Min();

    /// <summary>The line for a relative error. Null if the bound is below the minimum or the transform is only noise.</summary>
    public BromwichLine? Find(double tolerance, double minLogBound)
    {
        double step = WidestStep;
        double saddle = 0;
        while (Height(saddle + step) < Height(saddle) && !IsLast(saddle + step) && LogBound > minLogBound)
        {
            saddle += step;
        }

        while (step > FinestStep && !IsGentle(saddle, step) && LogBound > minLogBound)
        {
            step /= 2;
            double[] near = [saddle, Math.Max(0, saddle - step), saddle + step];
            saddle = near.Where(x => x == saddle || Height(x) < Height(saddle)).MinBy(Height);
        }

        if (!(LogBound > minLogBound) || double.IsNaN(Height(saddle)))
        {
            return null;
        }

        step = Math.Min(step, 1);
        double line = saddle;
        bool MayClimb() => Height(line) < Height(saddle) + MinRise && !IsLast(line) && !double.IsNaN(Height(line + step));
        do
        {
            bool overshoots = Height(line + step) > Height(saddle) + MaxRise && step > FinestStep;
            line += overshoots ? 0 : step;
            step /= overshoots ? 2 : 1;
        }
        while (line == saddle || MayClimb());

        return new(At(line), SpacingFor(saddle, line, line + step, BelowBound - Math.Log(tolerance)), Bound(line));
    }

    private double At(double x) => Math.Pow(2, x) / Unit;

    private bool IsLast(double x) => At(x) * period > SteepestDamping || x > Farthest;

    private bool IsGentle(double saddle, double step) =>
        Height(saddle + step) < Height(saddle) + GentleRise && Height(Math.Max(0, saddle - step)) < Height(saddle) + GentleRise;

    /// <summary>The logarithm of Chernoff's bound. It is NaN where errors have made the transform negative.</summary>
    private double Bound(double x)
    {
        if (!bounds.TryGetValue(x, out double bound))
        {
            Complex log = passage.LogAt(At(x), earliest);
            bound = Math.Cos(log.Imaginary) > 0 ? log.Real + (At(x) * time) : double.NaN;
            bounds[x] = bound;
        }

        return bound;
    }

    /// <summary>The logarithm of the integrand on the real axis.</summary>
    private double Height(double x) => Bound(x) + Math.Log(LagRule.OfOne(At(x), period).Real);

    /// <summary>The aliasing period that keeps the aliased values below e^−nats of the bound at the saddle.</summary>
    private double SpacingFor(double saddle, double line, double beyond, double nats)
    {
        double later = nats / (At(line) - At(saddle));
        double earlier = (nats + Bound(beyond) - Bound(saddle)) / (At(beyond) - At(line));

        // Before its earliest time, τ has no chance at all.
        double all = time - earliest + period;
        double spacing = Math.Max(later, earlier < all ? earlier : all);
        double rounded = Unit * Math.Pow(2, Math.Ceiling(2 * Math.Log2(spacing / Unit)) / 2);
        return period > 0 ? Math.Ceiling(rounded / period) * period : rounded;
    }
}

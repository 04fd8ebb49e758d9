using FastFade.Core.Results;

namespace FastFade.Pde.Backward;

/// <summary>The distribution of a continuous fade time, as non-increasing estimates at some fade times.</summary>
internal sealed class ContinuousCurve : IFadeCurve
{
    /// <summary>The minimum error of linear interpolation, as a share of the drop between its two points.</summary>
    private const double MinInterpolationError = 0.01;

    private readonly double horizon;
    private readonly List<double> times;
    private readonly List<Estimate> tails;

    /// <summary>Inserts the most accurate points first, and clamps each later one, and its error, by its neighbours.</summary>
    public ContinuousCurve(double horizon, IReadOnlyDictionary<double, (double Value, double Error)> points)
    {
        this.horizon = horizon;
        times = [-1, horizon];
        tails = [Estimate.Certain(1), Estimate.Certain(0)];
        var mostAccurateFirst = points.OrderBy(point => point.Value.Error / point.Value.Value).ThenBy(point => point.Key);
        foreach (var (time, (value, error)) in mostAccurateFirst)
        {
            int next = ~times.BinarySearch(time);
            times.Insert(next, time);
            tails.Insert(next, HeldBetween(tails[next - 1], tails[next], value, error));
        }
    }

    public Estimate Mean { get; init; }

    public Estimate Variance { get; init; }

    public Estimate Exceeding(double fadeTime)
    {
        int found = times.BinarySearch(Math.Min(fadeTime, horizon));
        if (found >= 0)
        {
            return tails[found];
        }

        int next = ~found;
        Estimate before = tails[next - 1];
        Estimate after = tails[next];
        double from = DiagonalCurve.Angle(times[next - 1], horizon);
        double to = DiagonalCurve.Angle(times[next], horizon);
        double gap = before.Value - after.Value;
        double drop = gap * (DiagonalCurve.Angle(fadeTime, horizon) - from) / (to - from);
        double value = Math.Clamp(before.Value - drop, after.Value, before.Value);

        // A straight line is off by a share of the gap that it spans: the steeper the curve, the larger.
        double ofInterpolation = gap > 0 ? gap * Math.Min(1, MinInterpolationError + (gap / before.Value)) : 0;
        return Estimate.Within(value, Math.Max(before.Error, after.Error) + ofInterpolation, 1);
    }

    /// <summary>A point that is moved onto a neighbour takes on that one's error.</summary>
    private static Estimate HeldBetween(Estimate before, Estimate after, double raw, double rawError)
    {
        double value = Math.Clamp(raw, after.Value, before.Value);
        double error = rawError;
        if (value < raw)
        {
            error = Math.Max(error, before.Error);
        }
        else if (value > raw)
        {
            error = Math.Max(error, after.Error);
        }

        double farthest = Math.Max(before.Value + before.Error - value, value - after.Value + after.Error);
        error = Math.Min(error, farthest);
        return Estimate.Within(value < BackwardSolver.Smallest ? 0 : value, Math.Max(error, BackwardSolver.Smallest), 1);
    }
}

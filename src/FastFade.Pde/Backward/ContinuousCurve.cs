namespace FastFade;

/// <summary>The distribution of a continuous fade time, as estimates at some fade times that never rise.</summary>
internal sealed class ContinuousCurve : IFadeCurve
{
    private readonly double horizon;
    private readonly List<double> times;
    private readonly List<Estimate> tails;

    /// <summary>
    /// Places the surest points first, and holds each later one between its neighbours. That also bounds its error.
    /// </summary>
    public ContinuousCurve(double horizon, IReadOnlyDictionary<double, (double Value, double Error)> points)
    {
        (this.horizon, times, tails) = (horizon, [-1, horizon], [Estimate.Certain(1), Estimate.Certain(0)]);
        foreach (var (time, (raw, rawError)) in points.OrderBy(point => point.Value.Error / point.Value.Value)
            .ThenBy(point => point.Key))
        {
            int next = ~times.BinarySearch(time);
            var (before, after) = (tails[next - 1], tails[next]);
            double value = Math.Clamp(raw, after.Value, before.Value);
            double error = Math.Max(rawError, value < raw ? before.Error : value > raw ? after.Error : 0);
            error = Math.Min(error, Math.Max(before.Value + before.Error - value, value - after.Value + after.Error));
            times.Insert(next, time);
            tails.Insert(
                next, Estimate.Within(value < BackwardSolver.Smallest ? 0 : value, Math.Max(error, BackwardSolver.Smallest), 1));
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

        // A straight line is off by a share of the gap that it spans: the steeper the curve, the larger.
        double Angle(double time) => DiagonalCurve.Angle(time, horizon);
        var (before, after, from, to) = (tails[~found - 1], tails[~found], Angle(times[~found - 1]), Angle(times[~found]));
        double gap = before.Value - after.Value, bend = gap > 0 ? gap * Math.Min(1, 0.01 + (gap / before.Value)) : 0;
        double value = Math.Clamp(before.Value - (gap * (Angle(fadeTime) - from) / (to - from)), after.Value, before.Value);
        return Estimate.Within(value, Math.Max(before.Error, after.Error) + bend, 1);
    }
}

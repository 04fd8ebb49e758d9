namespace FastFade.Core.Special;

/// <summary>Minimises a function of one variable, within bounds.</summary>
/// <remarks>Math.NET's minimisers throw where the minimum lies on a bound, which here is an ordinary result.</remarks>
internal static class GoldenSection
{
    private static readonly double Ratio = (Math.Sqrt(5) - 1) / 2;

    /// <summary>For a function with one local minimum between the bounds.</summary>
    public static (double At, double Value) Min(Func<double, double> function, double low, double high, double precision)
    {
        (double At, double Value) Point(double at) => (at, function(at));
        var left = Point(high - (Ratio * (high - low)));
        var right = Point(low + (Ratio * (high - low)));
        while (high - low > precision)
        {
            if (left.Value <= right.Value)
            {
                high = right.At;
                right = left;
                left = Point(high - (Ratio * (high - low)));
            }
            else
            {
                low = left.At;
                left = right;
                right = Point(low + (Ratio * (high - low)));
            }
        }

        return left.Value <= right.Value ? left : right;
    }

    /// <summary>For a function with several local minima, each in a valley wider than a step.</summary>
    public static (double At, double Value) Scan(
        Func<double, double> function, double low, double high, double step, double precision)
    {
        int steps = (int)Math.Ceiling((high - low) / step);
        double best = Enumerable.Range(0, steps + 1).Select(n => Math.Min(high, low + (n * step))).MinBy(function);
        return Min(function, Math.Max(low, best - step), Math.Min(high, best + step), precision);
    }
}

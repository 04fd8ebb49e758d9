namespace FastFade.Core.Special;

/// <summary>Finds where a predicate changes from true to false.</summary>
/// <remarks>
/// Math.NET's bisection returns a point inside the last bracket and has its own stopping rule, so it would change results that
/// must stay the same to the bit. It also needs a function that changes sign, and some callers have only a predicate.
/// </remarks>
internal static class Bisection
{
    /// <summary>Halves a bracket until it is narrow enough.</summary>
    /// <param name="low">A point at which the predicate holds.</param>
    /// <param name="high">A point at which it does not.</param>
    /// <param name="isBelow">The predicate.</param>
    /// <param name="isNarrow">Whether the bracket's two ends are close enough.</param>
    public static (double Low, double High) Narrow(
        double low, double high, Func<double, bool> isBelow, Func<double, double, bool> isNarrow)
    {
        while (!isNarrow(low, high))
        {
            double middle = (low + high) / 2;
            if (isBelow(middle))
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return (low, high);
    }
}

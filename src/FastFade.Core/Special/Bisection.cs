namespace FastFade.Core.Special;

/// <summary>Finds where a yes turns into a no.</summary>
/// <remarks>
/// Math.NET's bisection returns a point inside the last bracket and stops by a rule of its own, so it would move results that
/// are stored to the bit. It also needs a function that changes sign, where a seeded pilot run gives only a yes or a no.
/// </remarks>
internal static class Bisection
{
    /// <summary>Halves a bracket until it is narrow enough.</summary>
    /// <param name="low">A point that is below the turn.</param>
    /// <param name="high">One that is not.</param>
    /// <param name="isBelow">Whether a point is below the turn.</param>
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

namespace FastFade.Core.Special;

/// <summary>Finds where a function rises through 0, by secant steps that a bracket keeps safe. Its values may be noisy.</summary>
/// <remarks>Math.NET's root-finders need a bracket to begin with, finite values, and no noise.</remarks>
internal static class RootFinder
{
    /// <summary>About ten steps find a root, and fifty bisect any bracket down to rounding.</summary>
    private const int MaxSteps = 100;

    /// <summary>A change of the function counts where it is this many times the noise that could have made it.</summary>
    private const double MinChangeInNoise = 4;

    /// <summary>The last point, and a rough slope there. Where there is no root, that point is not near enough.</summary>
    /// <param name="evaluate">The function.</param>
    /// <param name="isNearEnough">Whether a point ends the search.</param>
    /// <param name="start">Where to begin, and how far to go.</param>
    public static (T Last, double Slope) Find<T>(Func<double, T> evaluate, Func<T, bool> isNearEnough, RootSearch start)
        where T : RootPoint
    {
        var (first, longestStep, slope, reach, narrowestBracket) = start;
        double low = -reach;
        double high = reach;
        T point = evaluate(first);
        for (int step = 0; step < MaxSteps && !isNearEnough(point) && high - low > narrowestBracket; step++)
        {
            low = point.Residual < 0 ? point.X : low;
            high = point.Residual < 0 ? high : point.X;
            double proposed = point.X - Math.Clamp(point.Residual / slope, -longestStep, longestStep);
            T next = evaluate(proposed > low && proposed < high ? proposed : (low + high) / 2);
            double change = next.Residual - point.Residual;
            double secant = change / (next.X - point.X);
            bool isSignificant = double.IsFinite(secant) && Math.Abs(change) > MinChangeInNoise * (point.Noise + next.Noise);

            // A function that falls again has passed its peak, so any root where it rises lies before this step's end.
            if (isSignificant && secant < 0 && next.X > point.X)
            {
                high = next.X;
                continue;
            }

            // Where noise hides the secant, a step that fell short or overshot still hints at the slope.
            bool fellShort = next.Residual * point.Residual > 0;
            double hinted = fellShort ? slope / 2 : slope * 2;
            slope = isSignificant && secant > 0 ? secant : hinted;

            // A higher threshold costs more to evaluate, so the steps do not grow while they climb towards the root.
            longestStep *= fellShort && point.Residual < 0 ? 1 : 2;
            point = next;
        }

        return (point, slope);
    }
}

/// <summary>One value of a function whose root is sought.</summary>
/// <param name="X">The argument.</param>
/// <param name="Residual">The value, which may be infinite.</param>
/// <param name="Noise">Its standard error.</param>
internal record RootPoint(double X, double Residual, double Noise);

/// <summary>How a search for a root begins and ends.</summary>
/// <param name="First">The first guess.</param>
/// <param name="LongestStep">The longest first step.</param>
/// <param name="Slope">A guess at the function's slope.</param>
/// <param name="Reach">The root is sought within this distance of 0.</param>
/// <param name="NarrowestBracket">A bracket this narrow holds a jump or a peak, and no root.</param>
internal sealed record RootSearch(double First, double LongestStep, double Slope, double Reach, double NarrowestBracket);

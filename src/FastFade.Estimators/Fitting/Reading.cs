namespace FastFade;

/// <summary>How a parameter follows from a likelihood's coordinates.</summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="Working">Its value on a scale where its estimate is close to Gaussian.</param>
/// <param name="Back">The monotonic function that takes that back to the parameter's own scale.</param>
/// <param name="Least">The lower end of its range.</param>
/// <param name="Most">The upper end.</param>
internal sealed record Reading(
    Parameter Parameter, Func<double[], double> Working, Func<double, double> Back, double Least, double Most)
{
    public static Reading Positive(
        Parameter parameter, Func<double[], double> logarithm, double least = Require.Smallest, double most = Require.Largest) =>
        new(parameter, logarithm, Math.Exp, least, most);

    /// <summary>
    /// Whether the working value is a distance in a plane, such as the line of sight's from 0. Noise makes that longer.
    /// </summary>
    public bool IsRadius { get; init; }

    /// <summary>The estimate of a working value with its 95% interval.</summary>
    public Estimate From(double working, double low, double high)
    {
        if (IsRadius)
        {
            double error = (high - working) / Gaussian.Quantile975;
            low = low > error ? Math.Sqrt((low * low) - (error * error)) : 0;
        }

        double lower = Math.Min(Back(low), Back(high)), upper = Math.Max(Back(low), Back(high));
        double Within(double value) => Math.Clamp(value, Least, Most);
        return new(
            Within(Back(working)), Math.Min(Most, (upper - lower) / (2 * Gaussian.Quantile975)), Within(lower), Within(upper));
    }
}

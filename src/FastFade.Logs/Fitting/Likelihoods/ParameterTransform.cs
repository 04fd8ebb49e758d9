using FastFade.Core.Catalogue;
using FastFade.Core.Special;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>How a parameter follows from a likelihood's coordinates.</summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="Working">Its value on a scale where its estimate is close to Gaussian.</param>
/// <param name="Back">The monotonic function that takes that back to the parameter's own scale.</param>
internal sealed record ParameterTransform(Parameter Parameter, Func<double[], double> Working, Func<double, double> Back)
{
    /// <summary>Whether the working value is a distance from 0 in a plane, as √K is. Noise biases that upwards.</summary>
    public bool IsRadius { get; init; }

    /// <summary>A parameter whose working value is its logarithm.</summary>
    public static ParameterTransform Positive(Parameter parameter, Func<double[], double> logarithm) =>
        new(parameter, logarithm, Math.Exp);

    /// <summary>Its value at some coordinates, held within its range.</summary>
    public double At(double[] point) =>
        Math.Clamp(Back(Working(point)), ChannelSettings.Of(Parameter).Min, ChannelSettings.Of(Parameter).Max);

    /// <summary>The estimate of a working value with its 95% interval, held within the parameter's range.</summary>
    public Estimate From(double working, double low, double high)
    {
        if (IsRadius)
        {
            double noise = (high - working) / Gaussian.Quantile975;
            low = low > noise ? Math.Sqrt((low * low) - (noise * noise)) : 0;
        }

        NumberSetting range = ChannelSettings.Of(Parameter);
        double Within(double value) => Math.Clamp(value, range.Min, range.Max);
        double lower = Math.Min(Back(low), Back(high));
        double upper = Math.Max(Back(low), Back(high));
        double error = Math.Min(range.Max, (upper - lower) / (2 * Gaussian.Quantile975));
        return new(Within(Back(working)), error, Within(lower), Within(upper));
    }
}

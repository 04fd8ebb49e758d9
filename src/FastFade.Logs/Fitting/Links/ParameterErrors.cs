using FastFade.Core.Catalogue;
using FastFade.Core.Channels;

namespace FastFade.Logs.Fitting.Links;

/// <summary>The errors of a fit's parameters, from how far they move among its half-samples.</summary>
internal static class ParameterErrors
{
    /// <param name="parameter">The parameter.</param>
    /// <param name="valueIn">Its value in each of the <see cref="Halves"/>.</param>
    /// <param name="origin">The fit.</param>
    /// <param name="otherError">An error that the halves miss, as a relative one for a scale.</param>
    public static Estimate Of(Parameter parameter, Func<int, double> valueIn, FitOrigin origin, double otherError = 0)
    {
        // A power, a rate and a time have symmetric errors in their logarithms. K and σ can be 0, so they stay linear.
        bool isScale = parameter is Parameter.MeanPower or Parameter.Rate or Parameter.DopplerHz or Parameter.DopplerSigmaHz
            or Parameter.ShadowingTime;
        double value = valueIn(Halves.Whole);
        double Change(int half) => isScale ? Math.Log(valueIn(half) / value) : valueIn(half) - value;
        double error = double.Hypot(origin.Error(Enumerable.Range(1, origin.Replicates.Count).Select(Change)), otherError);
        double reach = origin.Reach * error;
        NumberSetting range = ChannelSettings.Of(parameter);
        return isScale
            ? OfScale(value, error, origin)
            : new(value, error, Math.Max(range.Min, value - reach), Math.Max(value, Math.Min(range.Max, value + reach)));
    }

    /// <summary>A positive value, from the error of its logarithm.</summary>
    public static Estimate OfScale(double value, double error, FitOrigin origin) =>
        new(value, value * error, value * Math.Exp(-origin.Reach * error), value * Math.Exp(origin.Reach * error));
}

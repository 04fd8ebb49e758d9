using System.Globalization;

namespace FastFade.Core.Binding;

/// <summary>How a channel with Clarke's correlation differs from the one that its Doppler frequency maps to.</summary>
internal static class DopplerWarning
{
    /// <summary>The Doppler cycles in a sample period below which Clarke's power changes half as much in one, or less.</summary>
    private const double MostCycles = 0.1;

    /// <inheritdoc cref="Caution(double?, double?)"/>
    public static string[] Caution(double? dopplerHz, FadeProblem problem) => Caution(dopplerHz, problem.Horizon / problem.Steps);

    /// <summary>The warning for a result in which a Doppler frequency stands in for the rate, or else none.</summary>
    public static string[] Caution(double? dopplerHz, double? samplePeriod)
    {
        if (dopplerHz is not (> 0 and var frequency))
        {
            return [];
        }

        return
        [
            "A Doppler frequency sets only the half-way point of this model's exponential correlation. Clarke's channel is "
            + "smoother: with closely spaced samples it has far fewer fades, its deep fades last longer, and it can need over "
            + $"10 dB more margin.{Remedy(frequency, samplePeriod)}",
        ];
    }

    private static string Remedy(double frequency, double? samplePeriod)
    {
        if (samplePeriod is not { } period || frequency * period >= MostCycles)
        {
            return "";
        }

        // The first two terms of −ln J0(x)², which is the rate times the period where both correlations agree.
        double square = Math.Pow(2 * Math.PI * frequency * period, 2);
        double rate = ((square / 2) + (square * square / 32)) / period;
        return string.Create(
            CultureInfo.InvariantCulture, $" A rate of {rate:g3} matches it across one sample, and comes closer.");
    }
}

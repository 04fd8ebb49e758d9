using System.Globalization;

namespace FastFade;

/// <summary>How a channel with Clarke's correlation differs from the one that its Doppler frequency maps to.</summary>
internal static class Clarke
{
    /// <summary>The Doppler cycles in a sample period below which Clarke's power changes half as much in one, or less.</summary>
    private const double MostCycles = 0.1;

    /// <summary>The warning for a margin or a longest fade. It needs a Doppler frequency and short slots.</summary>
    public static string[] Caution(double? dopplerHz, FadeProblem problem)
    {
        double period = problem.Horizon / problem.Steps ?? 0;
        if (dopplerHz is not { } frequency || !(frequency > 0 && frequency * period < MostCycles))
        {
            return [];
        }

        // The first two terms of −ln J0(x)², which is the rate times the period where both correlations agree.
        double square = Math.Pow(2 * Math.PI * frequency * period, 2), pull = (square / 2) + (square * square / 32);
        string remedy = period == 0 ? "" : string.Create(
            CultureInfo.InvariantCulture, $" A rate of {pull / period:g3} matches it across one sample, and comes closer.");
        return
        [
            "A Doppler frequency sets only the half-way point of this model's exponential correlation. Clarke's channel is "
            + $"smoother, so its deep fades last longer, and it can need over 10 dB more margin.{remedy}",
        ];
    }
}

using FastFade.Core.Checks;

namespace FastFade.Cli.Shell;

/// <summary>Forecasts the length of a run from its measured speed, and decides when that is worth a note.</summary>
internal sealed class Forecast
{
    /// <summary>Only a run of at least this many seconds gets a note. A user would wonder at so long a silence.</summary>
    private const double LongRun = 10;

    /// <summary>Before this many seconds, the compiler and the set-up make a run look slower than it is.</summary>
    private const double WarmUp = 3;

    /// <summary>The fewest seconds over which a speed is measured. It is under 1 to allow for the timer's jitter.</summary>
    private const double MinSpan = 0.75;

    /// <summary>A run that is this many seconds from its end needs no note.</summary>
    private const double NearlyOver = 3;

    /// <summary>A run that lasts this many times its forecast gets a new one.</summary>
    private const double Overrun = 2;

    /// <summary>The observations of progress in the later half of the run so far.</summary>
    private readonly Queue<(double Seconds, double Share)> recent = [];

    /// <summary>The time before which there is no further note.</summary>
    private double quietUntil = WarmUp;

    /// <summary>Takes the share of the work that is done at some time. It gives a note for the user, or null.</summary>
    public string? Observe(double seconds, double share)
    {
        double remaining = (1 - share) / Speed(seconds, share);
        bool isKnown = double.IsFinite(remaining);
        double total = isKnown ? seconds + remaining : seconds;
        if (seconds < quietUntil || remaining < NearlyOver || total < LongRun)
        {
            return null;
        }

        quietUntil = Overrun * total;
        return isKnown
            ? $"This is expected to take about {Require.Show(total, 2)} s. Ctrl+C stops it."
            : $"This is still being set up after {Require.Show(seconds, 2)} s, so there is no forecast yet. Ctrl+C stops it.";
    }

    /// <summary>The share that is done in a second. It is 0 until the run has shown progress for long enough to tell.</summary>
    private double Speed(double seconds, double share)
    {
        if (share == 0)
        {
            return 0;
        }

        recent.Enqueue((seconds, share));
        while (recent.Peek().Seconds < (seconds / 2) - MinSpan)
        {
            recent.Dequeue();
        }

        // A slow set-up lowers the mean speed, and a pause between two stages the recent one. The higher is free of both.
        var (then, shareThen) = recent.Peek();
        return seconds - then < MinSpan ? 0 : Math.Max(share / seconds, (share - shareThen) / (seconds - then));
    }
}

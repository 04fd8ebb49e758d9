using System.Diagnostics;
using FastFade.Core.Checks;
using FastFade.Core.Threading;

namespace FastFade.Cli.Shell;

/// <summary>
/// A percentage that rewrites itself on a terminal. Short runs show nothing, and disposal wipes it. A run that is expected to be
/// long says so first, on a terminal or not.
/// </summary>
internal sealed class ProgressLine(Terminal terminal) : IProgress<double>, IForecastListener, IDisposable
{
    /// <summary>A run that is over sooner would only make the line flicker.</summary>
    private const int QuietMilliseconds = 500;

    /// <summary>A user would wonder about a silence of more seconds than this.</summary>
    private const double LongRun = 10;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private int shown = -1;
    private bool hasForecast;

    /// <summary>Shows a line for as long as some work takes.</summary>
    public static T While<T>(Terminal terminal, Func<IProgress<double>, T> work)
    {
        using ProgressLine line = new(terminal);
        return work(line);
    }

    public void Report(double value)
    {
        int percent = (int)(100 * value);
        if (terminal.ShowsProgress && percent != shown && clock.ElapsedMilliseconds > QuietMilliseconds)
        {
            shown = percent;
            terminal.Error.Write($"\r{percent,3}%");
        }
    }

    public void Expect(double seconds)
    {
        if (seconds > LongRun && !hasForecast)
        {
            hasForecast = true;
            Dispose();
            terminal.Error.WriteLine($"note: This is expected to take about {Require.Show(seconds, 2)} s. Ctrl+C stops it.");
        }
    }

    public void Dispose()
    {
        if (shown >= 0)
        {
            terminal.Error.Write("\r    \r");
        }
    }
}

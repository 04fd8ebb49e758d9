using System.Diagnostics;

namespace FastFade.Cli.Shell;

/// <summary>A percentage that rewrites itself on a terminal. Short runs show nothing, and disposal wipes it.</summary>
internal sealed class ProgressLine(Terminal terminal) : IProgress<double>, IDisposable
{
    /// <summary>A run that is over sooner would only make the line flicker.</summary>
    private const int QuietMilliseconds = 500;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private int shown = -1;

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

    public void Dispose()
    {
        if (shown >= 0)
        {
            terminal.Error.Write("\r    \r");
        }
    }
}

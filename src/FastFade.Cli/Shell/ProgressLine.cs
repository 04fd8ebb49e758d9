using System.Diagnostics;
using FastFade.Core.Threading;

namespace FastFade.Cli.Shell;

/// <summary>
/// A percentage that rewrites itself on a terminal. Short runs show nothing, and disposal wipes it. A long run also gets a
/// <see cref="Forecast"/>, on a terminal or not.
/// </summary>
internal sealed class ProgressLine : IUnthrottledProgress, IDisposable
{
    /// <summary>The time between two updates. A run that is over sooner would only make the line flicker.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.5);

    private readonly Terminal terminal;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Forecast forecast = new();
    private readonly Lock gate = new();
    private readonly Timer timer;
    private double share;
    private bool isShown, isDisposed;

    public ProgressLine(Terminal terminal)
    {
        this.terminal = terminal;
        timer = new(_ => Update(), null, Interval, Interval);
    }

    /// <summary>Shows a line for as long as some work takes.</summary>
    public static T While<T>(Terminal terminal, Func<IProgress<double>, T> work)
    {
        using ProgressLine line = new(terminal);
        return work(line);
    }

    public void Report(double value) => Volatile.Write(ref share, value);

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            isDisposed = true;
            Wipe();
        }
    }

    private void Update()
    {
        lock (gate)
        {
            try
            {
                if (!isDisposed)
                {
                    Show(Volatile.Read(ref share));
                }
            }
            catch (Exception fault) when (fault is IOException or ArgumentException or OutOfMemoryException)
            {
                // An exception on the timer's thread, from a full disk or heap, would end the process and lose the run.
            }
        }
    }

    private void Show(double done)
    {
        if (forecast.Observe(clock.Elapsed.TotalSeconds, done) is { } note)
        {
            Wipe();
            terminal.Error.WriteLine($"note: {note}");
        }

        if (terminal.ShowsProgress)
        {
            terminal.Error.Write($"\r{(int)(100 * done),3}%");
            isShown = true;
        }
    }

    private void Wipe()
    {
        if (isShown)
        {
            terminal.Error.Write("\r    \r");
            isShown = false;
        }
    }
}

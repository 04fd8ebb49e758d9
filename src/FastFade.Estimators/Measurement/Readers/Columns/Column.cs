using System.Text.RegularExpressions;
using FastFade.Core.Text;

namespace FastFade.Estimators.Measurement.Readers.Columns;

/// <summary>A column of a file, as its name and its first rows show it.</summary>
/// <param name="Index">Its place, from 0.</param>
/// <param name="Name">Its name, or nothing.</param>
/// <param name="Kind">What most of those rows hold.</param>
/// <param name="Rises">Whether they rise, as times do.</param>
internal sealed partial record Column(int Index, string Name, CellKind Kind, bool Rises)
{
    /// <summary>The words of the name in lower case, so that "Time (ms)", "time_ms" and "timeMs" are alike.</summary>
    private readonly string[] words = [.. Word().Matches(Name).Select(word => word.Value.ToLowerInvariant())];

    public bool IsNamedAsTime => words is ["t", ..] or ["s" or "ms" or "us" or "ns"]
        || Has("time", "times", "timestamp", "datetime", "elapsed", "seconds", "sec", "secs", "epoch", "unix", "utc", "date");

    public bool IsNamedAsCounter =>
        words is ["n" or "no" or "index" or "idx" or "id" or "row" or "sample" or "seq" or "path" or "weight" or "unnamed", ..]
        && NamedUnit is null && !IsNamedAsTime;

    public bool IsNamedAsInPhase => words is ["i" or "re" or "real" or "inphase", ..] or ["in", "phase", ..];

    public bool IsNamedAsQuadrature => words is ["q" or "im" or "imag" or "imaginary" or "quadrature", ..];

    /// <summary>The unit of the level that it is named for, if any.</summary>
    public LevelUnit? NamedUnit
    {
        get
        {
            if (Has("db", "dbm", "dbw", "dbfs", "dbv", "dbuv", "dbµv"))
            {
                return LevelUnit.Db;
            }

            if (Has("power", "mw", "watt", "watts"))
            {
                return LevelUnit.Power;
            }

            return Has("amplitude", "envelope", "magnitude") ? LevelUnit.Amplitude : null;
        }
    }

    public bool IsNamedAsLevel => NamedUnit is not null || Has("rss", "rssi", "rsrp", "level");

    /// <summary>Whether its name says "level" and no more: "rssi", beside "rssi_mean".</summary>
    public bool IsNamedAsPlainLevel => IsNamedAsLevel && words is [_] or [_, "db" or "dbm"];

    /// <summary>The seconds in the unit of time that it is named for, if any.</summary>
    public decimal? NamedSeconds
    {
        get
        {
            if (Has("ms", "msec", "millis", "milliseconds"))
            {
                return 1e-3m;
            }

            if (Has("us", "µs", "μs", "usec", "micros", "microseconds"))
            {
                return 1e-6m;
            }

            if (Has("ns", "nsec", "nanos", "nanoseconds"))
            {
                return 1e-9m;
            }

            if (Has("min", "minutes"))
            {
                return 60;
            }

            if (Has("h", "hours"))
            {
                return 3600;
            }

            if (Has("days"))
            {
                return 86_400;
            }

            return Has("s", "sec", "secs", "seconds") ? 1 : null;
        }
    }

    /// <summary>Whether most steps from one value to the next go up, and nearly none down.</summary>
    public static bool IsRising(IReadOnlyList<double> values)
    {
        int[] steps = [.. values.Zip(values.Skip(1), (before, after) => after.CompareTo(before))];

        // A clock may repeat itself, or be set back now and then. That is refused later, with its line.
        const double LeastRises = 0.5, MostFalls = 0.05;
        return steps.Count(step => step > 0) > LeastRises * steps.Length
            && steps.Count(step => step < 0) < MostFalls * steps.Length;
    }

    public bool HasName(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    public override string ToString() =>
        Name.Length > 0 ? $"column {Index + 1} {TerminalSafeText.Quoted(Name)}" : $"column {Index + 1}";

    [GeneratedRegex(@"[dD][bB]\p{L}{0,2}(?!\p{L})|\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\d+")]
    private static partial Regex Word();

    private bool Has(params ReadOnlySpan<string> any) => words.AsSpan().IndexOfAny(any) >= 0;
}

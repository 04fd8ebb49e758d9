using System.Text.RegularExpressions;
using FastFade.Core.Text;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Columns;

/// <summary>A column of a file, as its name and its first rows show it.</summary>
/// <param name="Index">Its place, from 0.</param>
/// <param name="Name">Its name, or nothing.</param>
/// <param name="Kind">What most of those rows hold.</param>
/// <param name="Rises">Whether they rise, as times do.</param>
/// <param name="CellUnit">The unit that follows the number in its cells, or nothing. It counts as a part of the name.</param>
internal sealed partial record Column(int Index, string Name, CellKind Kind, bool Rises, string CellUnit = "")
{
    /// <summary>The words of the name in lower case, so that "Time (ms)", "time_ms" and "timeMs" are alike.</summary>
    private readonly string[] words =
        [.. Word().Matches($"{Name} {CellUnit}").Select(word => word.Value.ToLowerInvariant())];

    /// <summary>Whether it holds dates or times that are not in ISO 8601's form.</summary>
    public bool IsLocal { get; init; }

    /// <summary>
    /// Gives the numbers of its first rows, with NaN for any other cell. A binary file reads them only if asked.
    /// </summary>
    public Func<IEnumerable<double>> ReadHead { private get; init; } = () => [];

    public double[] Head => [.. ReadHead()];

    /// <summary>The share of those rows that differ from the one before.</summary>
    public double ChangingShare =>
        Head is [_, _, ..] head ? head.Zip(head[1..]).Average(pair => pair.First == pair.Second ? 0 : 1) : 0;

    /// <summary>Whether its numbers are names, as leading zeros or words among them show.</summary>
    public bool HoldsIdentifiers { get; init; }

    public bool HoldsLists { get; init; }

    /// <summary>Whether its cells are "true" and "false", which are read as 1 and 0 if it is chosen.</summary>
    public bool HoldsBooleans { get; init; }

    /// <summary>Where one item of such lists is read, its place from 1.</summary>
    public int? Item { get; init; }

    /// <summary>
    /// Whether its name is that of a transmitter's setting, or of a part of a date. Neither is a received level.
    /// </summary>
    public bool IsNamedAsOtherQuantity =>
        (Has("tx", "txpower", "txpwr", "txp", "tpwr", "transmit", "transmitted", "eirp", "pt", "ptx") && !Has(
            "rss", "rssi", "rsrp", "rx"))
        || words is ["day" or "month" or "year" or "hour" or "minute" or "weekday" or "dd" or "yy" or "yyyy", ..];

    public bool IsNamedAsSequence => Has("seq", "seqno", "seqnum", "seqnr", "sequence", "fcnt") || words
        is ["f", "cnt"] or ["counter" or "sn" or "packet" or "pkt"]
        or ["packet" or "pkt" or "msg" or "message", "id" or "no" or "nr" or "num" or "number" or "counter"];

    /// <summary>What its name says of its values.</summary>
    public ValueMeaning Meaning => new(NamedUnit ?? (IsNamedAsAttenuation ? LevelUnit.Db : null), IsOneLost, IsNamedAsSequence)
    {
        IsAttenuation = IsNamedAsAttenuation,
        IsInVolts = NamedUnit == LevelUnit.Amplitude && !Has("amplitude", "envelope", "magnitude"),
    };

    /// <summary>Whether its name is that of something which tells one sender, or one carrier, from another.</summary>
    public bool IsNamedAsSender => Has(
        "mac", "addr", "address", "id", "node", "device", "sender", "source", "src", "ssid", "bssid", "svid", "prn", "sat", "pci",
        "cell", "cellid", "beacon", "tag", "anchor", "gateway", "uuid", "eui", "deveui", "channel", "freq", "frequency",
        "antenna", "label", "name");

    public bool IsNamedAsDate => Has("date", "datum", "day", "fecha", "data");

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
            if (Has("db", "dbm", "dbw", "dbfs", "dbv", "dbuv", "dbµv", "dbhz"))
            {
                return LevelUnit.Db;
            }

            if (CellUnit is "mW" or "W" || Has("power", "mw", "uw", "µw", "nw", "pw", "watt", "watts"))
            {
                return LevelUnit.Power;
            }

            return CellUnit.EndsWith('V') || words is [.., "v" or "mv" or "uv" or "µv"]
                || Has("amplitude", "envelope", "magnitude", "volt", "volts", "voltage", "vpk", "vpp", "vrms", "vpeak")
                ? LevelUnit.Amplitude
                : null;
        }
    }

    /// <summary>A voltage may as well be a battery's, so it does not count.</summary>
    public bool IsNamedAsLevel => Has("rss", "rssi", "rsrp", "level")
        || NamedUnit is not (null or LevelUnit.Amplitude)
        || (NamedUnit is LevelUnit.Amplitude && (CellUnit.EndsWith('V') || Has("amplitude", "envelope", "magnitude")));

    /// <summary>Whether its name can mean nothing but a radio's level. "Level" and "power" may head a column of words.</summary>
    public bool IsNamedAsReceivedLevel => Has("rss", "rssi", "rsrp", "dbm");

    /// <summary>Whether its name says "level" and no more: "rssi", beside "rssi_mean".</summary>
    public bool IsNamedAsPlainLevel => IsNamedAsLevel && words is [_] or [_, "db" or "dbm"];

    /// <summary>The unit of time that it is named for, if any.</summary>
    public TimeUnit? NamedTimeUnit => TimeUnits.Among(words);

    /// <summary>How an option can refer to it: by its name if that needs no quoting, and otherwise by its number.</summary>
    public string Handle => Name.Replace(' ', '_') is var name && PlainName().IsMatch(name) ? name : $"{Index + 1}";

    /// <summary>Whether most steps from one value to the next go up, and nearly none down.</summary>
    public static bool IsRising(IReadOnlyList<double> values)
    {
        int[] steps = [.. values.Zip(values.Skip(1), (before, after) => after.CompareTo(before))];

        // A clock may repeat itself, or be set back now and then. That is refused later, with its line.
        const double MinRises = 0.5, MaxFalls = 0.05;
        return steps.Count(step => step > 0) > MinRises * steps.Length
            && steps.Count(step => step < 0) < MaxFalls * steps.Length;
    }

    /// <summary>
    /// The columns that a name stands for. Case never counts. Where none has that name, spaces do not count either, and then
    /// neither does a unit in brackets.
    /// </summary>
    public static Column[] Named(IEnumerable<Column> columns, string name)
    {
        static string Tight(string text) => Spacing().Replace(text, "");
        Func<string, string>[] forms = [text => text.Trim(), Tight, text => Tight(Bracketed().Replace(text, ""))];
        Column[] InForm(Func<string, string> form) => form(name) is { Length: > 0 } wanted
            ? [.. columns.Where(column => form(column.Name).Equals(wanted, StringComparison.OrdinalIgnoreCase))]
            : [];
        return forms.Select(InForm).FirstOrDefault(found => found.Length > 0) ?? [];
    }

    public override string ToString() => (Item is { } item ? $"item {item} of " : "")
        + (Name.Length > 0 ? $"column {Index + 1} {TerminalSafeText.Quoted(Name)}" : $"column {Index + 1}");

    private bool IsNamedAsAttenuation => Has("attenuation", "atten", "pathloss")
        || (Has("loss", "att", "pl") && (Has("path") || NamedUnit == LevelUnit.Db));

    /// <summary>In a column of 0 and 1, whether its name says that the 1 marks a loss. Null where it does not say.</summary>
    private bool? IsOneLost
    {
        get
        {
            bool isNegated = Has("no", "not") && words is not [.., "no"];
            bool namesLoss = Has(
                "lost", "loss", "dropped", "drop", "error", "err", "failed", "fail", "missed", "missing", "timeout", "outage");
            bool namesSuccess =
                Has("received", "recv", "rx", "ok", "success", "ack", "acked", "delivered", "up", "alive", "reply");
            return namesLoss || namesSuccess ? namesLoss != isNegated : null;
        }
    }

    [GeneratedRegex(@"[dD][bB]\p{L}{0,2}(?!\p{L})|\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\d+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[\s_]")]
    private static partial Regex Spacing();

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_.]{0,39}\z")]
    private static partial Regex PlainName();

    private bool Has(params ReadOnlySpan<string> any) => words.AsSpan().IndexOfAny(any) >= 0;
}

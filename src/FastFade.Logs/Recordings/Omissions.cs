namespace FastFade.Logs.Recordings;

/// <summary>Counts the rows of a file that are left out, by their reason.</summary>
/// <param name="place">What a row's number counts: "line" or "sample".</param>
internal sealed class Omissions(string place)
{
    private readonly List<Omission> all = [];

    public IReadOnlyList<Omission> All => all;

    /// <summary>A sentence for each reason that the user did not ask for.</summary>
    public IEnumerable<string> Warnings => all.Where(each => !each.IsAskedFor).Select(each =>
        $"{each.Rows} {(each.Rows == 1 ? "row was" : "rows were")} left out, for {each.Reason}: {each.Places}.");

    /// <summary>All of them, as a sentence to follow a refusal. It is empty where there are none.</summary>
    public string Summary => all.Count == 0 ? "" : $" Rows left out: {string.Join(", ", all)}.";

    /// <param name="reason">What such a row has, as "no reading".</param>
    /// <param name="row">Its number.</param>
    /// <param name="isAskedFor">Whether an option asked for that, so that it needs no warning.</param>
    public void Add(string reason, long row, bool isAskedFor = false)
    {
        Omission? same = null;
        foreach (Omission each in all)
        {
            same = each.Reason == reason ? each : same;
        }

        if (same is null)
        {
            same = new(reason, isAskedFor, new(place));
            all.Add(same);
        }

        same.Places.Add(row);
    }

    public RowList NewList() => new(place);

    /// <summary>The rows that were left out for one reason.</summary>
    internal sealed record Omission(string Reason, bool IsAskedFor, RowList Places)
    {
        public long Rows => Places.Count;

        public override string ToString() => $"{Rows} for {Reason}";
    }
}

using FastFade.Cli.Output;
using FastFade.Cli.Plots;
using FastFade.Core.Catalogue;
using FastFade.Simd.Lanes;

namespace FastFade.Cli.Commands;

/// <summary>What a command computed.</summary>
/// <param name="Method">The word for the method that ran.</param>
/// <param name="Options">The seed, scheme and projection that ran.</param>
/// <param name="Results">The library's results: none, one, or one for each row.</param>
/// <param name="Rows">The rows to print.</param>
internal sealed record Findings(
    string Method, SimulationOptions Options, IReadOnlyList<Computation> Results, IEnumerable<Fields> Rows)
{
    /// <summary>The title of the values' column in a table.</summary>
    public string ValueTitle { get; init; } = "P(Z > w)";

    /// <summary>Which fade time was computed. Null means "sampled" or "continuous", as the problem has steps or not.</summary>
    public string? Quantity { get; init; }

    /// <summary>The problem that was solved, if it differs from the one given, as a margin's threshold does.</summary>
    public FadeProblem? Problem { get; init; }

    /// <summary>False for a question about the long run.</summary>
    public bool HasWindow { get; init; } = true;

    public int StreamVersion { get; init; } = Machine.StreamVersion;

    /// <summary>More values. One with a field is in the JSON, and one with a label has a line above the table.</summary>
    public IReadOnlyList<(string? Field, string? Label, object? Value)> Extras { get; init; } = [];

    /// <summary>What --plot draws.</summary>
    public Func<Figure>? Figure { get; init; }

    public Scheme Scheme => Options.SchemeInUse;

    public long Paths { get => field + Results.Sum(result => result.Paths); init; }

    public bool IsApproximate { get => field || Results.Any(result => result.IsApproximate); init; }

    public Backend Backend => Results.Count > 0 ? Results[0].Backend : Backends.Resolve(Options.Backend);

    public bool Converged => Results.All(result => result.Converged);

    /// <summary>The results' own warnings, followed by any that were set here.</summary>
    public IReadOnlyList<string> Warnings
    {
        get => [.. Results.SelectMany(result => result.Warnings).Distinct(), .. field];
        init;
    } = [];

    /// <summary>Builds the printable report. The parameters are those of the problem.</summary>
    public Report Describe(string command, Fields parameters, bool hasSteps, double seconds)
    {
        Fields facts = new()
        {
            { "schema", Json.Schema },
            { "command", command },
            { "method", Method },
            { "quantity", Quantity ?? (hasSteps ? "sampled" : "continuous") },
            { "approximate", IsApproximate },
            { "problem", parameters },
            { "scheme", Scheme.Word() },
            { "projection", Options.Projection.Word() },
            { "backend", Backend.Word() },
            { "precision", Options.Precision.Word() },
            { "seed", Options.Seed },
            { "streamVersion", StreamVersion },
            { "paths", Paths },
            { "seconds", seconds },
            { "converged", Converged },
        };
        string quantity = Quantity == "longest" ? "longest unbroken fade Z" : $"{facts["quantity"]} fade time Z";
        quantity = HasWindow ? quantity : $"{facts["quantity"]} fades, in the long run";
        string plural = Paths > 1 ? "s" : "";
        string effort = Paths > 0 ? $", {Paths} path{plural}, seed {Options.Seed}" : "";
        string steps = Scheme == Scheme.Exact ? "" : $", {facts["scheme"]} steps";
        string projection = Options.Projection == Projection.None ? "" : $", {facts["projection"]} projection";
        string precision = Options.Precision == Precision.Double ? "" : ", single precision";
        Fields summary = new()
        {
            { "problem", ProblemFields.Line(parameters) },
            { "quantity", quantity + (IsApproximate ? ", approximate" : "") },
            { "method", $"{Method}{effort}{steps}{projection}{precision}" },
            { "time", $"{Tables.Text(seconds, "0.000")} s on {facts["backend"]}" },
        };
        foreach (var (field, label, value) in Extras)
        {
            if (field is not null)
            {
                facts.Add(field, value is Estimate estimate ? new Fields().With(estimate) : value);
            }

            if (label is not null)
            {
                summary.Add(label, value);
            }
        }

        return new(facts, summary, Rows, ValueTitle, Warnings);
    }
}

using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Plots;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Core.Text;
using FastFade.Core.Threading;
using FastFade.Estimators.Binding;

namespace FastFade.Cli.Commands;

/// <summary>Runs a command at every point of a sweep, in parallel, and joins the results into one report.</summary>
internal sealed class SweepRunner
{
    /// <summary>The fields that describe a whole sweep. All others are a point's own.</summary>
    private static readonly string[] Shared =
        ["schema", "command", "method", "quantity", "scheme", "projection", "backend", "precision", "seed", "streamVersion"];

    private readonly Sweep sweep;
    private readonly Answer[] answers;

    /// <summary>Runs the sweep. <paramref name="ask"/> answers the question for the settings of one point.</summary>
    public SweepRunner(Sweep sweep, GivenSettings given, Terminal terminal, Func<GivenSettings, IProgress<double>, Report> ask)
    {
        this.sweep = sweep;
        answers = new Answer[sweep.Points.Count];

        // No result depends on the number of threads, so they are divided among the points.
        int threads = (int?)given.Whole(RunSettings.Threads) ?? new WorkOptions().Threads;
        GivenSettings ofPoint = given.With(RunSettings.Threads, $"{Math.Max(1, threads / answers.Length)}");
        using ProgressLine line = new(terminal);
        JointProgress progress = new(line, answers.Length);
        void Ask(int worker, long index)
        {
            int[] point = sweep.Points[(int)index];
            IProgress<double> own = progress.Of((int)index);
            GivenSettings settings = sweep.At(point, ofPoint);
            try
            {
                answers[index] = new(point, ask(settings, own), Failure: null);
            }
            catch (Exception refusal) when (refusal is ArgumentException or RefusedException)
            {
                string? explained =
                    refusal is ArgumentException ofLibrary ? settings.Explain(ofLibrary, QuestionSettings.All) : null;
                answers[index] = new(point, Report: null, explained ?? refusal.Message);
            }

            own.Report(1);
        }

        Workers.ForEach(answers.Length, threads, Ask, terminal.Interrupt);
        if (!Answered.Any())
        {
            throw new RefusedException(answers[0].Failure!);
        }
    }

    public int Code => (answers.All(answer => answer.Report is not null), Converged) switch
    {
        (false, _) => ExitCode.Refused,
        (_, false) => ExitCode.Inaccurate,
        _ => ExitCode.Done,
    };

    private IEnumerable<(int[] Point, Report Report)> Answered =>
        answers.Where(answer => answer.Report is not null).Select(answer => (answer.Point, answer.Report!));

    private bool Converged => Answered.All(each => each.Report.Facts["converged"] is true);

    public Report Describe(double seconds)
    {
        Report first = Answered.First().Report;
        Fields facts = new(Shared.Select(field => KeyValuePair.Create(field, first.Facts[field])));
        facts["method"] = string.Join(',', Answered.Select(each => each.Report.Facts["method"]).Distinct());
        Fields problem = CommonProblem();
        bool isApproximate = Answered.Any(each => each.Report.Facts["approximate"] is true);
        facts.With("approximate", isApproximate)
            .With("problem", problem)
            .With("paths", Answered.Sum(each => (long)each.Report.Facts["paths"]!))
            .With("seconds", seconds)
            .With("converged", Converged)
            .With("points", answers.Select(PointFields).ToArray());
        Fields summary = new()
        {
            { "problem", ProblemFields.Line(problem) },
            { "quantity", $"{first.Summary["quantity"]}".Replace(", approximate", "", StringComparison.Ordinal) },
            { "method", $"{facts["method"]}{(isApproximate ? ", approximate" : "")}" },
            { "sweep", $"{answers.Length} points of {string.Join(" and ", sweep.Axes.Select(axis => axis.Name))}" },
            { "time", $"{Tables.Text(seconds, "0.000")} s on {facts["backend"]}" },
        };
        IEnumerable<Fields> rows = Answered.SelectMany(each => each.Report.Rows.Select(row => WithPoint(each.Point, row)));
        return new(facts, summary, rows, first.ValueTitle, [.. Warnings()]);
    }

    public Figure Draw() => SweepFigure.Of(sweep, [.. Answered], ProblemFields.Line(CommonProblem()));

    /// <summary>A point's swept values, followed by some fields. A field with a swept flag's name replaces its value.</summary>
    private Fields WithPoint(int[] point, Fields fields)
    {
        Fields joined = new(sweep.Axes.Zip(point, (axis, index) => KeyValuePair.Create(axis.Name, (object?)axis.Values[index])));
        foreach (var (name, value) in fields)
        {
            joined[name] = value;
        }

        return joined;
    }

    private Fields PointFields(Answer answer) => WithPoint(
        answer.Point,
        answer.Report is { } report
            ? report.Facts.Without("schema", "command").With("warnings", report.Warnings)
            : new() { { "failure", answer.Failure } });

    /// <summary>The problem, with null for each number that differs between the points.</summary>
    private Fields CommonProblem()
    {
        Fields[] problems = [.. Answered.Select(each => (Fields)each.Report.Facts["problem"]!)];
        bool IsSame(string name, object? value) =>
            problems.All(other => Tables.Text(other.GetValueOrDefault(name), "R") == Tables.Text(value, "R"));
        return new(problems[0].Select(each => KeyValuePair.Create(each.Key, IsSame(each.Key, each.Value) ? each.Value : null)));
    }

    /// <summary>The distinct warnings. One that does not apply to every point says where it does.</summary>
    private IEnumerable<string> Warnings()
    {
        static IReadOnlyList<string> Of(Answer answer) =>
            answer.Report?.Warnings ?? [$"There is no answer. {TerminalSafeText.Of(answer.Failure!)}"];
        string WithPoints(IGrouping<string, int[]> points) => points.Count() switch
        {
            var count when count == answers.Length => points.Key,
            1 => $"At {sweep.Label(points.First())}: {points.Key}",
            var count => $"At {sweep.Label(points.First())} and {count - 1} more: {points.Key}",
        };
        return answers.SelectMany(Of, (answer, text) => (answer.Point, Text: text))
            .GroupBy(each => each.Text, each => each.Point).Select(WithPoints);
    }

    private sealed record Answer(int[] Point, Report? Report, string? Failure);
}

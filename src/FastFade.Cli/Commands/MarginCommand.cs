using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Binding;
using FastFade.Estimators.Margins;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade margin</c>: the threshold that meets a requirement.</summary>
internal sealed class MarginCommand : ProblemCommand
{
    private const string Help = """
        The threshold at which P(Z > w) has a given value, or at which fades longer than w come a given mean time apart.
        A threshold of -20 dB is a margin of 20 dB: the mean power must be that far above it.

        Examples: more than 3 lost slots in a row once in a million windows, and once in 1e9 seconds
          fastfade margin --quantity longest --at 0.003 --probability 1e-6 --rate 100 --horizon 0.1 --sample-period 0.001
          fastfade margin --speed-kmh 30 --carrier-ghz 3.5 --sample-period 0.000125 --at 0.000375 --mean-time-between 1e9
        """;

    public MarginCommand(Terminal terminal)
        : base("margin", Help, terminal)
    {
        Flag at = CommandLineSettings.OneFadeTime("The fade time, in seconds.");

        // A margin refuses chaos, so the help does not offer it.
        Flag method = new(QuestionSettings.DistributionMethod)
        {
            HelpName = "auto|mc|exact|kbe|gaussian-tilt|subset|rate-bound|replay",
        };
        Flag[] targets = CommandLineSettings.Flags(QuestionSettings.Probability, QuestionSettings.MeanTimeBetween);
        AddFlags(
            [at, .. targets, method, new(QuestionSettings.Quantity)],
            defaultPaths: "enough for 0.05 dB, or for mc on a Markov channel up to 1e6 for each trial",
            defaultError: "1e-8 for exact, 1e-3 for kbe");
    }

    protected override IEnumerable<Setting> Unwanted => [ProblemSettings.Threshold, .. ProblemSettings.Threshold.Alternatives];

    protected override FadeProblem Bind(GivenSettings given) =>
        given.AsksForMeanTime() ? given.ToLongRun(hasThreshold: false) : given.ToProblemWithoutThreshold();

    protected override Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress)
    {
        double w = given.Needed(QuestionSettings.At);
        return given.AsksForMeanTime() ? ForMeanTime(given, problem, w, progress) : ForProbability(given, problem, w, progress);
    }

    /// <summary>The margin's extra fields. It shows no error of its own, since the row threshold-db has the same one.</summary>
    private static IEnumerable<(string?, string?, object?)> OfMargin(Estimate? marginDb, double? fitErrorDb, LogCheck? check)
    {
        yield return ("marginDb", marginDb is null ? null : "margin (dB)", marginDb?.Value);
        if (fitErrorDb is not null)
        {
            yield return ("fitErrorDb", "fit's error (dB)", fitErrorDb);
        }

        if (check is not null)
        {
            string line = $"{Tables.Text(check.Count, "g3")} at {Tables.Text(check.LevelDbm.Value, "0.00")} dBm, where the model "
                + $"expects {Tables.Text(check.ModelCount, "g3")}";
            yield return ("replay", null, check.ToJson());
            yield return (null, "fades in the log", line);
            yield return (null, "lowered by (dB)", check.ShortfallDb);
        }
    }

    private Findings ForProbability(GivenSettings given, FadeProblem problem, double w, IProgress<double> progress)
    {
        DistributionOptions options = given.ToDistributionOptions();
        Margin result = FadeTime.Margin(problem, w, given.Needed(QuestionSettings.Probability), options, progress, Interrupt);
        return CcdfCommand.Present(result.Distribution, options) with
        {
            Problem = result.Distribution.Problem,
            Results = [result],
            Rows = Fields.Named(result.Rows()),
            ValueTitle = "value",
            Extras =
            [
                ("w", "w", w),
                ("probability", "P(Z > w)", result.Distribution.Exceeding(w)),
                .. OfMargin(result.MarginDb, result.FitErrorDb, result.LogCheck),
            ],
        };
    }

    private Findings ForMeanTime(GivenSettings given, FadeProblem problem, double w, IProgress<double> progress)
    {
        FadeOptions options = given.ToFadeOptions();
        double meanTime = given.Needed(QuestionSettings.MeanTimeBetween);
        double? period = problem.Horizon / problem.Steps;
        FadeRateMargin result = FadeTime.MarginForMeanTime(problem.Channel, period, w, meanTime, options, progress, Interrupt);
        Estimate reached = result.Fades.Rows[0].MeanTimeBetween;
        return FadesCommand.Present(result.Fades, options) with
        {
            Results = [result],
            Rows = Fields.Named(result.Rows()),
            ValueTitle = "value",
            Extras =
            [
                ("w", "w", w),
                ("meanTimeBetween", "mean time", reached),
                .. OfMargin(result.MarginDb, result.FitErrorDb, result.LogCheck),
            ],
        };
    }
}

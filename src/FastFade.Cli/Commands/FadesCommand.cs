using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Plots;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Core.Shadowing;
using FastFade.Estimators.Binding;
using FastFade.Estimators.Calls;
using FastFade.Estimators.Fades;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade fades</c>: how often long fades occur.</summary>
internal sealed class FadesCommand : ProblemCommand
{
    private const string Help = """
        How many fades longer than w begin in a second, their share of all fades and of all faded time, and the mean time between
        them. It has no window. Give the link's slot as --sample-period, or under a spectrum leave that out for continuous time.

        Example:
          fastfade fades --speed-kmh 30 --carrier-ghz 3.5 --sample-period 0.000125 --threshold-db -42.3 --at 0.000375
        """;

    /// <summary>The average year of 365.25 days, by which rain is counted.</summary>
    private const double SecondsPerYear = 31_557_600;

    public FadesCommand(Terminal terminal)
        : base("fades", Help, terminal)
    {
        Flag at = CommandLineSettings.WithDefault(QuestionSettings.At, "from 0 to eight times the mean length of a fade");
        AddFlags(
            [at, new(QuestionSettings.FadeMethod), PlotFlag], defaultPaths: "2e5 for each w", defaultError: "1e-8 for exact");
    }

    protected override IEnumerable<Setting> Unwanted => ProblemSettings.OfWindow;

    /// <summary>The findings of a question that has no window, with no rows yet.</summary>
    public static Findings Present(FadeStatistics result, SimulationOptions options) =>
        new(result.Method.Word(), options, [result], []) { Problem = result.Problem, HasWindow = false };

    protected override FadeProblem Bind(GivenSettings given) => given.ToLongRun(hasThreshold: true);

    protected override Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress)
    {
        static double? Finite(double value) => double.IsFinite(value) ? value : null;
        static Fields Row(LongFades fades) => new Fields { { "w", fades.FadeTime } }.With(fades.Rate)
            .With("share", fades.Share.Value)
            .With("timeShare", fades.TimeShare.Value)
            .With("meanTimeBetween", Finite(fades.MeanTimeBetween.Value))
            .With("shareError", fades.Share.Error)
            .With("timeShareError", fades.TimeShare.Error)
            .With("meanTimeBetweenError", Finite(fades.MeanTimeBetween.Error));

        Fields WithYear(LongFades fades) => problem.Channel.Link.Curve is not RainAttenuation ? Row(fades) : Row(fades)
            .With("perYear", SecondsPerYear * fades.Rate.Value)
            .With("perYearError", SecondsPerYear * fades.Rate.Error);
        FadeOptions options = given.ToFadeOptions() with { At = given.ToFadeTimes() };
        FadeStatistics result = LibraryCall.Run(problem, options, new(progress, Interrupt), FadeEstimator.Run);
        return Present(result, options) with
        {
            Rows = [.. result.Rows.Select(WithYear)],
            ValueTitle = "fades/s",
            Extras =
            [
                ("outage", "outage", result.Outage),
                ("crossingRate", "crossing-rate", result.CrossingRate),
                ("fadeLength", "fade-length", double.IsFinite(result.FadeLength.Value) ? result.FadeLength : null),
            ],
            Figure = () => FadesFigure.Of(result, ProblemFields.Caption(ProblemFields.OfLongRun(problem))),
        };
    }
}

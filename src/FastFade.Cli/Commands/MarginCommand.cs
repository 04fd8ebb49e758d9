using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;
using FastFade.Estimators.Binding;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade margin</c>: the threshold that meets a requirement.</summary>
internal sealed class MarginCommand : ProblemCommand
{
    private const string Help = """
        The threshold at which P(Z > w) has a given value. -20 dB means that the mean power must be 20 dB above the threshold.

        Example: never more than 3 lost slots of 1 ms in a row, except once in a million windows
          fastfade margin --quantity longest --at 0.003 --probability 1e-6 --rate 100 --horizon 0.1 --sample-period 0.001
        """;

    public MarginCommand(Terminal terminal)
        : base("margin", Help, terminal)
    {
        Flag at = CommandLineSettings.OneFadeTime("The fade time, in seconds.");

        // A margin refuses chaos, so the help does not offer it.
        Flag method = new(QuestionSettings.DistributionMethod) { HelpName = "auto|mc|exact|kbe" };
        Flag[] own = [at, new(QuestionSettings.Probability), method, new(QuestionSettings.Quantity)];
        AddFlags(own, defaultPaths: "up to 1e6 for each trial", defaultError: "1e-8 for exact, 1e-3 for kbe");
    }

    protected override bool FindsThreshold => true;

    protected override Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress)
    {
        double w = given.Needed(QuestionSettings.At);
        DistributionOptions options = given.ToDistributionOptions();
        Margin result = FadeTime.Margin(problem, w, given.Needed(QuestionSettings.Probability), options, progress, Interrupt);
        return CcdfCommand.Present(result.Distribution, options) with
        {
            Problem = result.Distribution.Problem,
            Results = [result],
            Rows = Fields.Named(("threshold", result.Threshold), ("threshold-db", result.ThresholdDb)),
            ValueTitle = "value",
            Extras = [("w", "w", w), ("probability", "P(Z > w)", result.Distribution.Exceeding(w))],
        };
    }
}

using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Plots;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Binding;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade optimize</c>: the parameters that meet a target.</summary>
internal sealed class OptimizeCommand : ProblemCommand
{
    private const string Help = """
        Finds the parameters that meet a target mean fade time, or that minimise it plus a cost. They start at their given values.

        Example:
          fastfade optimize --wrt power --target-mean 0.002 --rate 100 --threshold 0.3 --horizon 0.1 --steps 100
        """;

    public OptimizeCommand(Terminal terminal)
        : base("optimize", Help, terminal)
    {
        Flag[] own = CommandLineSettings.Flags(
            QuestionSettings.Wrt,
            QuestionSettings.TargetMean,
            QuestionSettings.Cost,
            QuestionSettings.Bounds,
            QuestionSettings.GradientMethod);
        AddFlags([.. own, PlotFlag], defaultPaths: "1e10 over the steps", defaultError: "0.002");
    }

    protected override Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress)
    {
        DesignOptions options = given.ToDesignOptions();
        Design result = FadeTime.Optimize(problem, options, progress, Interrupt);
        Fields[] history = [.. result.History.Select(at => new Fields { { "values", at.Values }, { "mean", at.Mean.Value } })];
        string[] names = [.. options.Parameters.Select(parameter => parameter.Word())];
        return new(result.Method.Word(), options, [result], [.. names.Zip(result.Values, Fields.Named)])
        {
            Figure = () => HistoryFigure.Of(result, names, options.TargetMean, ProblemFields.Caption(result.Problem)),
            ValueTitle = "value",
            Extras = [("outcome", "outcome", result.Outcome.Word()), ("mean", "mean", result.Mean), ("history", null, history)],
        };
    }
}

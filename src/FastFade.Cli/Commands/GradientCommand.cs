using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Core.Problems;
using FastFade.Estimators.Binding;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade gradient</c>: which parameter moves the fade time, and by how much.</summary>
internal sealed class GradientCommand : ProblemCommand
{
    private const string Help = """
        The derivatives of the mean fade time, or of P(Z > w). The threshold's envelope level is held as the channel varies.
        The elasticity is the change in per cent for 1% more of a parameter, so compare the rows by that.

        Example:
          fastfade gradient --of tail --at 0.02 --model nakagami --m 2 --rate 100 --threshold-db -10 --horizon 0.1 --steps 100
        """;

    public GradientCommand(Terminal terminal)
        : base("gradient", Help, terminal)
    {
        Flag at = CommandLineSettings.OneFadeTime("The tail's fade time, in seconds.");
        Flag wrt = CommandLineSettings.WithDefault(QuestionSettings.Wrt, "all of the model's own");
        Flag[] own = [new(Of), at, wrt, new(QuestionSettings.GradientMethod), new(QuestionSettings.Step)];
        AddFlags(own, defaultPaths: "1e6, or 1e5 for a tail's weights", defaultError: "none");
    }

    /// <summary>What a gradient is of.</summary>
    internal enum Quantity
    {
        Mean,
        Tail,
    }

    public static WordSetting<Quantity> Of { get; } = new("of", "What to differentiate");

    protected override Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress)
    {
        GradientOptions options = given.ToGradientOptions();
        double? w = given.Word(Of) == Quantity.Tail ? given.Needed(QuestionSettings.At) : null;
        if (w is null && given.Has(QuestionSettings.At))
        {
            throw QuestionSettings.At.Refusal("The mean has no fade time. Drop it, or give --of tail.");
        }

        Gradient result = w is { } fadeTime
            ? FadeTime.TailGradient(problem, fadeTime, options, progress, Interrupt)
            : FadeTime.MeanGradient(problem, options, progress, Interrupt);
        Fields Row(Parameter parameter)
        {
            double logDerivative = result.LogDerivative(parameter).Value;
            var row = Fields.Named(parameter.Word(), result.Derivative(parameter));
            if (w is not null)
            {
                row.Add("logDerivative", logDerivative);
            }

            return row.With("elasticity", problem.Get(parameter) * logDerivative);
        }

        return new(result.Method.Word(), options, [result], [.. result.Parameters.Select(Row)])
        {
            ValueTitle = "derivative",
            Extras = w is { } time
                ? [("of", null, "tail"), ("w", "w", time), ("tail", "P(Z > w)", result.Value)]
                : [("of", null, "mean"), ("mean", "mean", result.Value)],
        };
    }
}

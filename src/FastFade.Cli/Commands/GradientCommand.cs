using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Binding;
using FastFade.Estimators.Calls;
using FastFade.Estimators.Gradients;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade gradient</c>: which parameter moves the fade time, and by how much.</summary>
internal sealed class GradientCommand : ProblemCommand
{
    private const string Help = """
        The derivatives of the mean fade time, of P(Z > w), or of the rate of fades longer than w, which has no window.
        The threshold's envelope level is held as the channel varies.
        The elasticity is the change in per cent for 1% more of a parameter, so compare the rows by that.

        Examples:
          fastfade gradient --of tail --at 0.02 --model nakagami --m 2 --rate 100 --threshold-db -10 --horizon 0.1 --steps 100
          fastfade gradient --of rate --at 0.003 --rate 100 --threshold-db -20 --sample-period 0.001
          fastfade gradient --of rate --at 0.003 --speed-kmh 30 --carrier-ghz 3.5 --threshold-db -20 --sample-period 0.001
        """;

    public GradientCommand(Terminal terminal)
        : base("gradient", Help, terminal)
    {
        Flag at = CommandLineSettings.OneFadeTime("The fade time of the tail or the rate, in seconds.");
        Flag wrt = CommandLineSettings.WithDefault(QuestionSettings.Wrt, "the channel's own, and the threshold");
        Flag[] rest =
            CommandLineSettings.Flags(QuestionSettings.Quantity, QuestionSettings.GradientMethod, QuestionSettings.Step);
        AddFlags([new(Of), at, wrt, .. rest], defaultPaths: "1e6, or 1e5 for a tail's weights", defaultError: "none");
    }

    /// <summary>What a gradient is of.</summary>
    internal enum Quantity
    {
        Mean,
        Tail,
        Rate,
    }

    public static WordSetting<Quantity> Of { get; } = new("of", "What to differentiate");

    protected override FadeProblem Bind(GivenSettings given) =>
        given.Word(Of) == Quantity.Rate ? given.ToLongRun(hasThreshold: true) : given.ToProblem();

    protected override Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress)
    {
        GradientOptions options = given.ToGradientOptions();
        Quantity of = given.Word(Of);
        double? w = of != Quantity.Mean ? given.Needed(QuestionSettings.At) : null;
        if (w is null && given.Has(QuestionSettings.At))
        {
            throw QuestionSettings.At.Refusal("The mean has no fade time. Drop it, or give --of tail.");
        }

        Gradient result = of switch
        {
            Quantity.Mean => FadeTime.MeanGradient(problem, options, progress, Interrupt),
            Quantity.Tail => FadeTime.TailGradient(problem, w!.Value, options, progress, Interrupt),
            _ => LibraryCall.Run(
                problem, options, new(progress, Interrupt), (p, o, meter) => GradientMethods.OfRate(p, w!.Value, o, meter)),
        };
        Fields Row(Parameter parameter)
        {
            double logDerivative = result.LogDerivative(parameter).Value;
            var row = Fields.Named(parameter.Word(), result.Derivative(parameter));
            if (w is not null)
            {
                row.Add("logDerivative", logDerivative);
            }

            return row.With("elasticity", result.Elasticity(parameter, problem));
        }

        string label = of == Quantity.Rate ? "fades/s" : "P(Z > w)";
        return new(result.Method.Word(), options, [result], [.. result.Parameters.Select(Row)])
        {
            ValueTitle = "derivative",
            HasWindow = of != Quantity.Rate,
            Quantity = of == Quantity.Tail && options.Quantity == FadeQuantity.Longest ? "longest" : null,
            Extras = w is { } time
                ? [("of", null, of.Word()), ("w", "w", time), (of.Word(), label, result.Value)]
                : [("of", null, "mean"), ("mean", "mean", result.Value)],
        };
    }
}

using System.CommandLine;

namespace FastFade.Cli;

/// <summary><c>fastfade gradient</c>: which parameter moves the fade time, and by how much.</summary>
internal sealed class GradientCommand : ProblemCommand
{
    private const string Help = """
        The derivatives of the mean fade time, or of P(Z > w). The threshold's envelope level is held as the channel varies.
        The elasticity is the change in per cent for 1% more of a parameter, so compare the rows by that.

        Example:
          fastfade gradient --of tail --at 0.02 --model nakagami --m 2 --rate 100 --threshold-db -10 --horizon 0.1 --steps 100
        """;

    private readonly Choice<bool> ofTail = new("--of", "What to differentiate. Default: mean.", ("mean", false), ("tail", true));
    private readonly Flag at = new("--at", "W", "The tail's fade time, in seconds.");
    private readonly ParameterFlag parameters = new("The parameters, as beta1,k2,threshold. Default: all of the model's own.");
    private readonly Flag step =
        new("--step", "H", "difference: how far each parameter moves either way. Default: 5% of its size.");
    private readonly Choice<GradientMethod> method = MethodFlag("Default: auto, which is exact where that is quick.");

    public GradientCommand(Terminal terminal)
        : base("gradient", Help, terminal)
    {
        RunFlags.NameDefaults("1e6, or 1e5 for a tail's weights", "none");
        AddFlags(ofTail, at, parameters, method, step);
    }

    public static Choice<GradientMethod> MethodFlag(string description) => new(
        "--method",
        description,
        ("auto", GradientMethod.Auto),
        ("exact", GradientMethod.Exact),
        ("malliavin", GradientMethod.Malliavin),
        ("difference", GradientMethod.Difference));

    protected override Findings Compute(ParseResult parsed, FadeProblem problem, IProgress<double> progress)
    {
        var options = RunFlags.Apply<GradientOptions>(
            parsed, new() { Method = method.Read(parsed), Parameters = parameters.Read(parsed), Step = step.Number(parsed) });
        double? w = ofTail.Read(parsed) ? at.Needed(parsed, "The tail's fade time")
            : at.Text(parsed) is null ? null
            : throw at.Refuse("The mean has no fade time. Drop it, or give --of tail.");
        Gradient result = w is { } fadeTime
            ? FadeTime.TailGradient(problem, fadeTime, options, progress, Interrupt)
            : FadeTime.MeanGradient(problem, options, progress, Interrupt);
        var sizes = ProblemFlags.Describe(problem)
            .ToDictionary(field => Tables.Dashed(field.Key), field => field.Value as double?);
        Fields Row(Parameter parameter)
        {
            string name = ParameterFlag.WordFor(parameter);
            double logDerivative = result.LogDerivative(parameter).Value;
            var row = Fields.Named(name, result.Derivative(parameter));
            return (w is null ? row : row.With("logDerivative", logDerivative)).With("elasticity", sizes[name] * logDerivative);
        }

        return new(method.WordFor(result.Method), options, [result], [.. result.Parameters.Select(Row)])
        {
            ValueTitle = "derivative",
            Extras = w is { } time
                ? [("of", null, "tail"), ("w", "w", time), ("tail", "P(Z > w)", result.Value)]
                : [("of", null, "mean"), ("mean", "mean", result.Value)],
        };
    }
}

using System.CommandLine;

namespace FastFade.Cli;

/// <summary><c>fastfade optimize</c>: the parameters that meet a target.</summary>
internal sealed class OptimizeCommand : ProblemCommand
{
    private const string Help = """
        Finds the parameters that meet a target mean fade time, or that minimise it plus a cost. They start at their given values.

        Example:
          fastfade optimize --wrt power --target-mean 0.002 --rate 100 --threshold 0.3 --horizon 0.1 --steps 100
        """;

    private readonly ParameterFlag parameters = new("The parameters to vary, as beta1 or power,k-factor.");
    private readonly Flag target = new("--target-mean", "Z", "The mean fade time to reach, in seconds.");
    private readonly Flag costs = new("--cost", "C1,C2", "Or the seconds of fade that a unit of each parameter is worth.");
    private readonly Flag bounds =
        new("--bounds", "LO,HI", "One range, or one for each parameter. Default: a factor of 100 each way.");
    private readonly Choice<GradientMethod> method =
        GradientCommand.MethodFlag("The gradients. Default: auto, which is exact unless --paths is given.");

    public OptimizeCommand(Terminal terminal)
        : base("optimize", Help, terminal)
    {
        RunFlags.NameDefaults("1e10 over the steps", "0.002");
        AddFlags(parameters, target, costs, bounds, method, PlotFlag);
    }

    protected override Findings Compute(ParseResult parsed, FadeProblem problem, IProgress<double> progress)
    {
        Flag.ExactlyOne(parsed, "The objective", target, costs);
        DesignOptions given = new()
        {
            Parameters = parameters.Read(parsed) ?? throw parameters.Refuse("Name the parameters to vary, as --wrt power."),
            TargetMean = target.Number(parsed),
            Costs = costs.Numbers(parsed),
            Bounds = bounds.Numbers(parsed)?.Chunk(2)
                .Select(pair => pair is [var least, var most] ? (least, most) : throw bounds.Refuse("Give each range as LO,HI."))
                .ToArray(),
            Method = method.Read(parsed),
        };
        DesignOptions options = RunFlags.Apply(parsed, given);
        Design result = FadeTime.Optimize(problem, options, progress, Interrupt);
        string outcome = result.Outcome == DesignOutcome.OnBound ? "on-bound" : result.Outcome.ToString().ToLowerInvariant();
        Fields[] history = [.. result.History.Select(at => new Fields { { "values", at.Values }, { "mean", at.Mean.Value } })];
        string[] names = [.. options.Parameters.Select(ParameterFlag.WordFor)];
        return new(method.WordFor(result.Method), options, [result], [.. names.Zip(result.Values, Fields.Named)])
        {
            Figure = () => HistoryFigure.Of(result, names, options.TargetMean, ProblemFlags.Caption(result.Problem)),
            ValueTitle = "value",
            Extras = [("outcome", "outcome", outcome), ("mean", "mean", result.Mean), ("history", null, history)],
        };
    }
}

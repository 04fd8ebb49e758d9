using System.CommandLine;

namespace FastFade.Cli;

/// <summary><c>fastfade margin</c>: the threshold that meets a requirement.</summary>
internal sealed class MarginCommand : ProblemCommand
{
    private const string Help = """
        The threshold at which P(Z > w) has a given value. -20 dB means that the mean power must be 20 dB above the threshold.

        Example: never more than 3 lost slots of 1 ms in a row, except once in a million windows
          fastfade margin --quantity longest --at 0.003 --probability 1e-6 --rate 100 --horizon 0.1 --sample-period 0.001
        """;

    private readonly Flag at = new("--at", "W", "The fade time, in seconds.");
    private readonly Flag probability = new("--probability", "P", "The chance of exceeding it within one window.");
    private readonly Choice<FadeQuantity> quantity = CcdfCommand.QuantityFlag();
    private readonly Choice<DistributionMethod> method = CcdfCommand.MethodFlag(withChaos: false);

    public MarginCommand(Terminal terminal)
        : base("margin", Help, terminal)
    {
        ProblemFlags.WithoutThreshold();
        RunFlags.NameDefaults("up to 1e6 for each trial", "1e-8 for exact, 1e-3 for kbe");
        AddFlags(at, probability, method, quantity);
    }

    protected override Findings Compute(ParseResult parsed, FadeProblem problem, IProgress<double> progress)
    {
        double w = at.Needed(parsed, "The fade time");
        DistributionOptions options =
            RunFlags.Apply<DistributionOptions>(parsed, new() { Quantity = quantity.Read(parsed), Method = method.Read(parsed) });
        Margin result = FadeTime.Margin(problem, w, probability.Needed(parsed, "The probability"), options, progress, Interrupt);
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

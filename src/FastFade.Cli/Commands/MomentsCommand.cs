using System.CommandLine;

namespace FastFade.Cli;

/// <summary><c>fastfade moments</c>: the mean and variance of the fade time.</summary>
internal sealed class MomentsCommand : ProblemCommand
{
    private const string Help = """
        The mean and variance of the fade time, and the long-run outage probability. With --steps it adds the fades that begin
        in a second (crossing-rate) and their mean length (fade-length).

        Example:
          fastfade moments --model hoyt --q 0.5 --rate 100 --threshold-db -10 --horizon 0.1 --steps 100
        """;

    private readonly Choice<MomentMethod> method = new(
        "--method",
        "quadrature gives the mean; chaos and mc the variance too; bridge the continuous mean from --steps. Default: auto.",
        ("auto", MomentMethod.Auto),
        ("quadrature", MomentMethod.Quadrature),
        ("chaos", MomentMethod.Chaos),
        ("mc", MomentMethod.MonteCarlo),
        ("bridge", MomentMethod.Bridge));

    public MomentsCommand(Terminal terminal)
        : base("moments", Help, terminal)
    {
        RunFlags.NameDefaults("1e6, or 1e5 for bridge", "1e-3 for chaos");
        AddFlags(method);
    }

    protected override Findings Compute(ParseResult parsed, FadeProblem problem, IProgress<double> progress)
    {
        var options = RunFlags.Apply(parsed, new MomentOptions { Method = method.Read(parsed) });
        FadeTimeMoments result = FadeTime.Moments(problem, options, progress, Interrupt);
        Fields[] rows = Fields.Named(
            ("mean", result.Mean),
            ("variance", result.Variance),
            ("no-fade", result.NoFade),
            ("outage", result.Outage),
            ("crossing-rate", result.CrossingRate),
            ("fade-length", result.FadeLength));
        return new(method.WordFor(result.Method), options, [result], rows)
        {
            ValueTitle = "value",
            Quantity = result.Method == MomentMethod.Bridge ? "continuous" : null,
        };
    }
}

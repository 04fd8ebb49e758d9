using FastFade.Cli.Output;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Binding;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade moments</c>: the mean and variance of the fade time.</summary>
internal sealed class MomentsCommand : ProblemCommand
{
    private const string Help = """
        The mean and variance of the fade time, and the long-run outage probability. With --steps or a spectrum it adds the
        fades that begin in a second (crossing-rate) and their mean length (fade-length).

        Example:
          fastfade moments --model hoyt --q 0.5 --rate 100 --threshold-db -10 --horizon 0.1 --steps 100
        """;

    public MomentsCommand(Terminal terminal)
        : base("moments", Help, terminal) =>
        AddFlags([new(QuestionSettings.MomentMethod)], defaultPaths: "1e6, or 1e5 for bridge", defaultError: "1e-3 for chaos");

    protected override Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress)
    {
        MomentOptions options = given.ToMomentOptions();
        FadeTimeMoments result = FadeTime.Moments(problem, options, progress, Interrupt);
        return new(result.Method.Word(), options, [result], Fields.Named(result.Rows))
        {
            ValueTitle = "value",
            Quantity = result.Method == MomentMethod.Bridge ? "continuous" : null,
        };
    }
}

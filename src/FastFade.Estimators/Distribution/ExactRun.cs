namespace FastFade;

/// <summary>Decides whether the exact solver can take a problem, runs it, and words what it found.</summary>
internal sealed class ExactRun
{
    /// <summary>
    /// The predicted multiply-adds up to which it is the default: a few seconds on one core. A clock would make the
    /// choice, and so the result, depend on the machine.
    /// </summary>
    private const double MostWorkByDefault = 6e10;

    private readonly FadeProblem problem;
    private readonly DistributionOptions options;
    private readonly ExactSolver? solver;

    public ExactRun(FadeProblem problem, DistributionOptions options, double patience = 1)
    {
        (this.problem, this.options) = (problem, options);
        bool isLossless = options.SchemeInUse == Scheme.Exact && problem.Channel.PowerProcess is not null;
        Obstacle = options.Projection != Projection.None && !isLossless
            ? "it follows the true dynamics, and no projection"
            : StateSpace.Obstacle(problem.Channel, options.SchemeInUse);
        if (Obstacle is null)
        {
            solver = new(
                problem, options.SchemeInUse, options.At, options.RelativeError ?? ExactSolver.DefaultError, options.Quantity);
            double most = options.Method == DistributionMethod.Auto ? patience * MostWorkByDefault : ExactSolver.MostWork;
            Obstacle = !(solver.Bytes <= ExactSolver.MostBytes)
                ? $"it would need {Require.Show(solver.Bytes / 1e9, 2)} GB, and its limit is {ExactSolver.MostBytes / 1e9}"
                : solver.Work > most
                ? $"it would need {Require.Show(solver.Work, 2)} multiply-adds, and its limit is {Require.Show(most, 2)}"
                    + (options.Method == DistributionMethod.Auto ? " unless the method is given as exact" : "")
                : null;
        }
    }

    /// <summary>Why it cannot run, or null where it can.</summary>
    public string? Obstacle { get; }

    public FadeTimeDistribution Run(ProgressMeter meter)
    {
        Require.That(
            Obstacle is null,
            nameof(options.Method),
            $"The exact method cannot take this problem: {Obstacle}. Monte Carlo (mc) can.");
        var (ccdf, converged) = solver!.Solve(options.Backend, options.Threads, meter);
        var curve = SampledCurve.From(problem, ccdf);
        return new(problem, options, DistributionMethod.Exact, curve)
        {
            Converged = converged,
            Warnings =
            [
                .. Cautions.Underflow(FadeTimes.Of(problem, options.At).Where(problem.CanExceed), curve, ExactSolver.Smallest),
                .. Cautions.Unconverged(converged, options.RelativeError ?? ExactSolver.DefaultError),
                .. Cautions.UnusedPaths(options),
            ],
        };
    }
}

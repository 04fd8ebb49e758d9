namespace FastFade;

/// <summary>Warnings that several methods share. Each member gives one sentence, or none where it does not apply.</summary>
internal static class Cautions
{
    public static string[] When(bool applies, string warning) => applies ? [warning] : [];

    public static string[] Projected(FadeProblem problem, SimulationOptions options) => When(
        options.Approximates(problem),
        "This is an approximation: (I, Q) was projected onto the power, and the tail can be far off. The errors do not cover "
        + "that. A number of steps with no projection gives the true model.");

    public static string[] Underflow(IEnumerable<double> times, IFadeCurve curve, double smallest)
    {
        double[] lost =
            [.. times.Where(time => curve.Exceeding(time) is { Value: 0, Upper: var upper } && upper <= 3 * smallest)];
        return When(
            lost.Length > 0,
            $"At {FadeTimes.Show(lost)} the probability underflows: it is below {Require.Show(smallest)}, near the end of the "
            + "range of a double, and is reported as 0.");
    }

    public static string[] Unconverged(bool converged, double target) => When(
        !converged,
        $"The relative error of {Require.Show(target)} was not reached within the method's limits. Each error shows what was.");

    public static string[] OutOfPaths(bool converged, RunOptions options, long paths) => When(
        !converged,
        $"The relative error of {Require.Show(options.RelativeError ?? 0)} was not reached in {paths} paths. Allow more.");

    public static string[] UnusedPaths(RunOptions options) => When(
        options.Paths is not null,
        "No paths were simulated, since the default method needed none. Name Monte Carlo (mc) to simulate them.");
}

namespace FastFade.Tests;

/// <summary>Quantities that follow from the one-time laws alone, and so check every method independently.</summary>
internal static class ClosedForm
{
    public static double MeanFadeTime(FadeProblem problem) =>
        problem.SamplePeriod * Enumerable.Range(0, problem.Samples).Sum(n => Outage(problem, n * problem.SamplePeriod));

    public static double Outage(FadeProblem problem, double time) =>
        problem.Channel.LawAt(time, problem.Start).Outage(problem.Threshold);
}

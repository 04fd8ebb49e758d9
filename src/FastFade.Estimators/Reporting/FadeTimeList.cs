using FastFade.Core.Checks;
using FastFade.Core.Problems;
using FastFade.Pde.Backward;
using FastFade.Pde.Renewal;

namespace FastFade.Estimators.Reporting;

/// <summary>Lists of the fade times that a caller asks about.</summary>
internal static class FadeTimeList
{
    /// <summary>The rows of a whole continuous distribution.</summary>
    private const int ContinuousRows = 100;

    /// <summary>Whether a whole distribution's window is so long that its method chooses the rows.</summary>
    public static bool AreChosen(FadeProblem problem) => problem.Steps is null
        ? problem.Channel.ReducesToMarkov && !BackwardEquation.Spans(problem.OfMarkovScore().Channel.Branch, problem.Horizon)
        : problem.IsLong;

    /// <summary>The most rows that a distribution can have, before it is computed.</summary>
    public static int MaxRows(FadeProblem problem, IReadOnlyList<double>? asked) =>
        asked?.Count ?? (AreChosen(problem) ? RenewalCurve.MaxRows + 1 : problem.Steps ?? ContinuousRows);

    /// <summary>The times that were asked for, or an even grid from 0.</summary>
    public static IReadOnlyList<double> Of(Window window, IReadOnlyList<double>? asked) =>
        asked ?? window.EvenTimes(window.Steps is null ? ContinuousRows : window.Samples);

    /// <summary>A copy of the list, which must not be empty or hold a negative time.</summary>
    public static double[] Checked(IReadOnlyList<double> times, string name)
    {
        Require.That(times.Count > 0, name, "Give at least one fade time.");
        return [.. times.Select(time => Require.NonNegative(time, "A fade time", name))];
    }

    /// <summary>The first few rows of a distribution, for a person.</summary>
    public static string Summary(IReadOnlyList<double> times, Func<double, Estimate> exceeding, string method) =>
        string.Join(", ", times.Take(3).Select(time => $"P(Z > {Require.Show(time)}) = {exceeding(time)}"))
        + (times.Count > 3 ? $" and {times.Count - 3} more" : "") + $", by {method}";

    /// <summary>The first few times, for a message.</summary>
    public static string Show(IReadOnlyList<double> times) =>
        "w = " + string.Join(", ", times.Take(3).Select(time => Require.Show(time)))
        + (times.Count > 3 ? $" and {times.Count - 3} more" : "");
}

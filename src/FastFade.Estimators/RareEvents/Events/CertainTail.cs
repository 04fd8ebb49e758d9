using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Estimators.Reporting;
using FastFade.Simd.Paths;

namespace FastFade.Estimators.RareEvents.Events;

/// <summary>Tail probabilities that are 0 or 1 for a plain reason, and so need no simulation.</summary>
internal static class CertainTail
{
    /// <summary>The probability and, where that is a surprise, its reason. Null where the event is in doubt.</summary>
    /// <remarks>A channel that is not stepped has no stepper, and any number of its samples can be faded.</remarks>
    public static (double Probability, string? Reason)? Of(FadeProblem problem, Stepper? stepper, double fadeTime)
    {
        int needed = problem.SamplesToExceed(fadeTime);
        if (needed > problem.Slots)
        {
            return (0, CommonWarnings.PastHorizon(problem.Window, [fadeTime]).FirstOrDefault());
        }

        var (min, max) = stepper is null ? (0, problem.Slots) : FadedSamples(problem, stepper);
        if (needed <= min)
        {
            return (1, null);
        }

        if (needed <= max)
        {
            return null;
        }

        string cause = problem.Channel.Markov.HasNoise
            ? "the first one starts clear"
            : "a component with no noise keeps the others clear";
        return (0, $"No path can exceed w = {Require.Show(fadeTime)}: that takes {needed} faded samples, "
            + $"and only {max} can be, as {cause}.");
    }

    private static (int Min, int Max) FadedSamples(FadeProblem problem, Stepper stepper)
    {
        MarkovDynamics dynamics = problem.Channel.Markov;
        if (dynamics.HasNoise || !stepper.HasComponents)
        {
            int surelyFaded = problem.StartsFaded == true ? 1 : 0;
            int surelyClear = problem.StartsFaded == false ? 1 : 0;
            return (surelyFaded, problem.Slots - surelyClear);
        }

        IReadOnlyList<LinearStep> entries = dynamics.Entries(problem.Start);
        LinearStep i = entries[0];
        LinearStep q = entries[1];
        int min = 0;
        int max = 0;
        for (int sample = 0; sample < problem.Samples; sample++)
        {
            // A random component can be anywhere, so the best that it can do for a fade is to be at 0.
            double x = i.Deviation > 0 ? 0 : i.Offset;
            double y = q.Deviation > 0 ? 0 : q.Offset;
            bool canFade = Math.FusedMultiplyAdd(x, x, y * y) < problem.PowerThreshold;
            max += canFade ? 1 : 0;
            min += canFade && i.Deviation == 0 && q.Deviation == 0 ? 1 : 0;
            i = i.Then(stepper.Response.First);
            q = q.Then(stepper.Response.Second);
        }

        return (min, max);
    }
}

namespace FastFade;

/// <summary>Tail probabilities that are 0 or 1 for a plain reason, and so need no simulation.</summary>
internal static class Certainty
{
    /// <summary>The probability and, where that is a surprise, its reason. Null where the event is in doubt.</summary>
    public static (double Probability, string? Reason)? Of(FadeProblem problem, Stepper stepper, double fadeTime)
    {
        int needed = problem.SamplesToExceed(fadeTime);
        var (least, most) = FadedSamples(problem, stepper);
        string cause = problem.Channel is IqChannel { HasNoise: false }
            ? "a component with no noise keeps the others clear"
            : "the first one starts clear";
        return needed > problem.Samples ? (0, Cautions.PastHorizon(problem, [fadeTime]).FirstOrDefault())
            : needed <= least ? (1, null)
            : needed > most
            ? (0, $"No path can exceed w = {Require.Show(fadeTime)}: that takes {needed} faded samples, "
                + $"and only {most} can be, as {cause}.")
            : null;
    }

    private static (int Least, int Most) FadedSamples(FadeProblem problem, Stepper stepper)
    {
        if (stepper is not IqStepper { Entry: var (i, q), Step: var step } || problem.Channel is IqChannel { HasNoise: true })
        {
            return (problem.StartsFaded == true ? 1 : 0, problem.Samples - (problem.StartsFaded == false ? 1 : 0));
        }

        // A random component can be anywhere, so the best that it can do for a fade is to be at 0.
        int least = 0, most = 0;
        for (int sample = 0; sample < problem.Samples; sample++, (i, q) = (i.Then(step.I), q.Then(step.Q)))
        {
            double x = i.Deviation > 0 ? 0 : i.Offset, y = q.Deviation > 0 ? 0 : q.Offset;
            bool canFade = Math.FusedMultiplyAdd(x, x, y * y) < problem.PowerThreshold;
            most += canFade ? 1 : 0;
            least += canFade && i.Deviation == 0 && q.Deviation == 0 ? 1 : 0;
        }

        return (least, most);
    }
}

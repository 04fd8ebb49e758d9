using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade.Core.Problems;

/// <summary>Problems with the very same fades, on a simpler channel that more methods can take.</summary>
internal static class EquivalentProblems
{
    /// <summary>With no fast fading, the value below which the local mean's score is faded.</summary>
    public static double FadedScore(this FadeProblem problem) =>
        problem.Channel.Link.ScoreOf(Portable.Log(problem.PowerThreshold / problem.Channel.MeanPower));

    /// <summary>The problem of the local mean's score, where that is all and is Markov. Any other stays as it is.</summary>
    public static FadeProblem OfMarkovScore(this FadeProblem problem)
    {
        if (!problem.Channel.IsMarkovScore)
        {
            return problem;
        }

        var (channel, threshold) = ScoreChannel.Of(problem.Channel.ShadowingTime!.Value, problem.FadedScore());
        return problem.WithChannel(channel).WithThreshold(threshold);
    }

    /// <summary>The problem of the m that is drawn, where the map to the true m only moves the threshold. Likewise.</summary>
    public static FadeProblem OfDrawnShape(this FadeProblem problem)
    {
        Channel channel = problem.Channel;
        if (channel is not { Map: { } map, Branches: 1, Spectrum: { } spectrum } || channel != channel.Unshadowed)
        {
            return problem;
        }

        double threshold = Math.Clamp(Math.Sqrt(map.Inverse.Of(problem.PowerThreshold)), Require.Smallest, Require.Largest);
        return problem.WithChannel(Channel.Nakagami(map.DrawnM, channel.MeanPower, spectrum)).WithThreshold(threshold);
    }
}

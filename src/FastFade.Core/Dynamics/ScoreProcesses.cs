using FastFade.Core.Shadowing;

namespace FastFade.Core.Dynamics;

/// <summary>A moving local mean's score as the processes of a link, so that whatever draws a link's paths can draw it.</summary>
internal static class ScoreProcesses
{
    /// <summary>A link of one or two real processes, whose sum is the score.</summary>
    public static GaussianLink Processes(this LocalMeanMotion motion)
    {
        Component[] parts = motion.Components();
        MarkovDynamics branch = parts is [var only] ? new SquareRootProcess(0.5, only) : new GaussianPair(parts[0], parts[1]);
        return new(branch, new() { Spectrum = motion.Spectrum });
    }

    /// <summary>The equation of each part.</summary>
    public static Component[] Components(this LocalMeanMotion motion) =>
        Array.ConvertAll(motion.Parts, part => new Component(part.Rate, 0, Math.Sqrt(2 * part.Rate * part.Variance)));
}

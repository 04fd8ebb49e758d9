using FastFade.Core.Special;
using FastFade.Estimators.Methods;

namespace FastFade.Estimators.RareEvents.Subsets;

/// <summary>The threshold at which an event has some chance, as one descent of a subset simulation places it.</summary>
internal sealed record SubsetPilot(double LogThreshold, double Slope, long Paths, long MinRunPaths) : ISetUp
{
    /// <summary>This many islands give a run's error to about a fifth of itself.</summary>
    private const int MinIslands = 16;

    public bool HasArrived => true;

    /// <summary>Null where the levels do not reach that chance, or do not fall around it.</summary>
    public static SubsetPilot? Of(SubsetLevels levels, double chance)
    {
        double logChance = Portable.Log(chance);
        int next = levels.Passed.TakeWhile(each => each.LogChance > logChance).Count();
        if (next < 2 || next == levels.Passed.Count)
        {
            return null;
        }

        // One stage's share is too noisy for a slope, so it is taken across two.
        var (logLevel, logChanceThere) = levels.Passed[next];
        var (logLevelBefore, logChanceBefore) = levels.Passed[next - 2];
        double slope = (logChanceBefore - logChanceThere) / (logLevelBefore - logLevel);
        return slope > 0 && double.IsFinite(slope)
            ? new(logLevel + ((logChance - logChanceThere) / slope), slope, levels.PilotPaths, MinIslands * levels.PilotPaths)
            : null;
    }
}

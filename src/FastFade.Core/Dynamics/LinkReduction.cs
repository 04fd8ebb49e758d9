namespace FastFade.Core.Dynamics;

/// <summary>Finds the simplest dynamics that a link leaves of a branch, since the simpler have the better methods.</summary>
internal static class LinkReduction
{
    /// <summary>One branch and a link with the same combined envelope, in which the branches are merged if they can be.</summary>
    public static (MarkovDynamics Branch, Link Link) Of(MarkovDynamics branch, Link link)
    {
        if (link.IsWideband)
        {
            return (branch, link);
        }

        link = link.WithFlatBranches();
        if (link.Branches == 1)
        {
            return (branch, link.WithOneBranch());
        }

        // Branches that are all the same make one branch, which may be stronger.
        if (link.Correlation == 1)
        {
            double gain = Math.Sqrt(link.Combining.Level([.. Enumerable.Repeat(1.0, link.Branches)]));
            return (branch.Amplified(gain), link.WithOneBranch());
        }

        // The powers of independent Rayleigh or Nakagami branches add up to Nakagami's with a larger m.
        return link.AddsIndependentBranches && branch.Power is { } power
            ? (new SquareRootProcess(link.Branches * power.M, power.Part), link.WithOneBranch())
            : (branch, link);
    }
}

using FastFade.Core.Threading;
using FastFade.Estimators.Reporting;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.Calls;

/// <summary>What every call of the library does around its computation.</summary>
internal static class LibraryCall
{
    /// <summary>Checks what all calls share, settles the back end, computes, and adds the warnings about the input.</summary>
    public static TResult Run<TOptions, TResult>(
        FadeProblem problem, TOptions options, ProgressMeter meter, Func<FadeProblem, TOptions, ProgressMeter, TResult> compute)
        where TOptions : SimulationOptions
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(options);
        if (options is not (DistributionOptions or MomentOptions))
        {
            options.RequireDouble();
        }

        var settled = (TOptions)((SimulationOptions)options with { Backend = Backends.Resolve(options.Backend) });
        TResult result = compute(problem, settled, meter);

        // A margin does not use its problem's threshold, so there is no slip in it to warn of.
        string[] slips =
            options is DistributionOptions { At: { } times } ? CommonWarnings.OfFadeTimes(problem.Window, times) : [];
        foreach (Computation each in result as Computation[] ?? (result is Computation one ? [one] : []))
        {
            string[] ofLevel = each is Margin or FadeRateMargin ? [] : CommonWarnings.AbsoluteLevel(problem);
            each.Warnings = [.. ofLevel, .. slips, .. each.Warnings];
        }

        meter.Finish();
        return result;
    }
}

using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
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

        Channel channel = problem.Channel;
        Require.That(
            channel.HasFastFading || channel.Link.Motion is not null,
            ShadowingSettings.Time.Name,
            "It is missing. With no fast fading, only a local mean that moves makes fades. Give shadowing, and its time.");
        var settled = (TOptions)((SimulationOptions)options with { Backend = Backends.Resolve(options.Backend) });
        if (options is DistributionOptions { Method: DistributionMethod.Replay } or FadeOptions { Method: FadeMethod.Replay })
        {
            // A replay uses no model, so no warning about one applies.
            TResult counted = compute(problem.WithSlotsOfLog(hasWindow: options is DistributionOptions), settled, meter);
            meter.Finish();
            return counted;
        }

        bool isMargin = typeof(TResult) == typeof(Margin) || typeof(TResult) == typeof(FadeRateMargin);
        string[] ofRain = isMargin ? [] : CommonWarnings.OutsideRain(problem);
        TResult result = compute(problem, settled, meter);

        // A margin does not use its problem's threshold, so there is no slip in it to warn of.
        string[] slips =
            options is DistributionOptions { At: { } times } ? CommonWarnings.OfFadeTimes(problem.Window, times) : [];
        foreach (Computation each in result as Computation[] ?? (result is Computation one ? [one] : []))
        {
            string[] ofLevel = ((each as Margin)?.Distribution.Problem ?? (each as FadeRateMargin)?.Fades.Problem) is { } found
                ? CommonWarnings.OutsideRain(found, "The threshold that was found", ShadowingSettings.RainExceeded.Name)
                : [.. CommonWarnings.AbsoluteLevel(problem), .. ofRain];
            var ofShape = CommonWarnings.MappedShape(channel).Except(each.Warnings);
            each.Warnings = [.. ofLevel, .. slips, .. ofShape, .. each.Warnings, .. CommonWarnings.NoTilt(channel, each)];
            each.IsApproximate |= channel.Map is not null;
        }

        meter.Finish();
        return result;
    }
}

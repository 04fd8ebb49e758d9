using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Threading;

namespace FastFade.Estimators.Methods;

/// <summary>The method that was chosen for a request, with its effort and its forecast. It never changes.</summary>
/// <param name="Planner">The planner that made it.</param>
/// <param name="Method">The method, in the question's own enum.</param>
/// <param name="Request">The problem, the options and the effort.</param>
/// <param name="Offer">The method's offer for that request, which it supports.</param>
internal sealed record Plan<TOptions, TResult>(
    Planner<TOptions, TResult> Planner, Enum Method, Request<TOptions> Request, Offer<TResult> Offer)
    where TOptions : RunOptions
    where TResult : Computation
{
    /// <summary>The share of the progress that a method gets where it has a fallback. It is mostly all that runs.</summary>
    private const double ShareBeforeFallback = 0.9;

    /// <summary>The method to try where this one does not converge.</summary>
    public Enum? FallbackMethod { get; init; }

    /// <summary>Why the first of the defaults was not taken, if it was not.</summary>
    public string? PassedOver { get; init; }

    /// <summary>The plan of <see cref="FallbackMethod"/>, where there is one and it supports the request.</summary>
    public Plan<TOptions, TResult>? Fallback =>
        FallbackMethod is { } method && Planner.OfferOf(method, Request) is { IsSupported: true } offer
            ? new(Planner, method, Request, offer)
            : null;

    /// <summary>The same method, with no fallback, for another threshold, fade time or effort.</summary>
    /// <exception cref="ArgumentException">The method does not support that request.</exception>
    public Plan<TOptions, TResult> For(Request<TOptions> request) => Planner.Plan(Method, request);

    /// <summary>Runs the method. Where that calls for the fallback, the result with the smaller error stands.</summary>
    public TResult Run(ProgressMeter meter)
    {
        TResult first = Offer.Run!(FallbackMethod is null ? meter : meter.Within(0, ShareBeforeFallback));
        first.Paths += Request.PilotPaths;
        if (!first.CallsForFallback || Fallback is not { } fallback)
        {
            return first;
        }

        try
        {
            TResult second = fallback.Offer.Run!(meter.Within(ShareBeforeFallback, 1 - ShareBeforeFallback));
            TResult better = second.WorstError < first.WorstError ? second : first;
            better.Paths = first.Paths + second.Paths;
            return better;
        }
        catch (ArgumentException refusal)
        {
            // The fallback's pilot found that it needs more than the default effort, and says how much.
            string place = Request.FadeTime is { } time ? $"At w = {Require.Show(time)}, name" : "Name";
            string advice = $"{place} the method {fallback.Method.Word()}, which does better. {refusal.Cause()}";
            first.Warnings = [.. first.Warnings, advice];
            return first;
        }
    }
}

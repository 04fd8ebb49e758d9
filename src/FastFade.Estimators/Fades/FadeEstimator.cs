using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Rates;
using FastFade.Estimators.Replays;
using FastFade.Estimators.Reporting;

namespace FastFade.Estimators.Fades;

using Plan = Plan<FadeOptions, ExceedanceRates>;

/// <summary>Puts the statistics of fades together from the rate of all fades and the rates of the longer ones.</summary>
internal static class FadeEstimator
{
    /// <summary>The default fade times are 0 and up to 13 more.</summary>
    public const int MaxDefaultTimes = 14;

    /// <summary>The default fade times run from the mean length over this to the mean length times it, in steps of √2.</summary>
    private const int DefaultReach = 8;

    /// <summary>The share of the progress that the rate of all fades takes.</summary>
    private const double ShareOfAll = 0.1;

    /// <summary>The error and the most work of a rate that is only a remark beside a margin.</summary>
    private const double ErrorOfRemark = 0.05, WorkOfRemark = Work.DefaultEffort / 20;

    public static FadeStatistics Run(FadeProblem problem, FadeOptions options, ProgressMeter meter)
    {
        FadeStatistics found = Compute(problem, options, meter);
        if (found.Method != FadeMethod.Replay)
        {
            double[] times = [.. found.Rows.Select(row => row.FadeTime)];
            FadeOptions rough = ReplayEstimator.Rough(new FadeOptions { At = times }, options);
            Estimate[] RatesOf(FadeStatistics fades) => [.. fades.Rows.Select(row => row.Rate)];
            Estimate[] ByModel(FadeProblem asked) =>
                RatesOf(asked == problem ? found : Compute(asked, rough, new(null, meter.Cancellation)));
            Estimate[] ByLog(FadeProblem asked) =>
                [.. ReplayEstimator.Rates(asked, times, options).All.Select(seen => seen.Rate)];
            found.Warnings = [.. found.Warnings, .. ReplayEstimator.Contradiction(problem, times, ByModel, ByLog, isRate: true)];
        }

        return found;
    }

    private static FadeStatistics Compute(FadeProblem problem, FadeOptions options, ProgressMeter meter)
    {
        Plan plan = FadeMethods.Plan(new(problem, options, options.At?.Max() ?? 0), meter.Cancellation);
        ExceedanceRates ofAll = OfAllFades(plan, meter.Within(0, ShareOfAll));

        // The default's longest times may be beyond the method, and are then left out.
        bool IsSupported(double time) => plan.Planner.OfferOf(plan.Method, plan.Request with { FadeTime = time }).IsSupported;
        IReadOnlyList<double> times = options.At ?? [.. DefaultTimes(problem, ofAll.All[0]).TakeWhile(IsSupported)];
        double[] longer = [.. times.Where(time => !FadeMethods.IsOfAllFades(problem, time)).Distinct()];
        return Statistics(plan, times, ofAll, RatesAt(plan, longer, meter.Within(ShareOfAll, 1 - ShareOfAll)));
    }

    /// <summary>The statistics at a request's fade time, whose own rate has been found.</summary>
    public static FadeStatistics Around(Request<FadeOptions> request, ExceedanceRates found, CancellationToken cancellation)
    {
        Plan plan = FadeMethods.Plan(request, cancellation);
        if (IsAllFadesARemark(request))
        {
            long paths = Work.PathsWithin(WorkOfRemark, plan.Offer.WorkPerPath);
            FadeOptions rough = request.Options with { RelativeError = ErrorOfRemark };
            plan = plan.For(request with { Options = rough, AffordedPaths = paths });
        }

        double fadeTime = request.FadeTime!.Value;
        return FadeMethods.IsOfAllFades(request.Problem, fadeTime)
            ? Statistics(plan, [fadeTime], found, [])
            : Statistics(plan, [fadeTime], OfAllFades(plan, new(null, cancellation)), [found]);
    }

    /// <summary>
    /// Whether the rate of all fades gets only a little effort beside a margin, which does not rest on it. On a wideband link it
    /// would cost as much as the margin.
    /// </summary>
    public static bool IsAllFadesARemark(Request<FadeOptions> request) =>
        request is { Problem.Channel.Wideband: not null, Options.HasDefaultEffort: true };

    private static ExceedanceRates OfAllFades(Plan plan, ProgressMeter meter) => plan.For(At(plan, [0])).Run(meter);

    /// <summary>The exact method and a replay take all fade times at once. Otherwise each has a plan of its own.</summary>
    private static ExceedanceRates[] RatesAt(Plan plan, double[] times, ProgressMeter meter)
    {
        ExceedanceRates Sampled(double time, int index) =>
            FadeMethods.Plan(At(plan, [time]), meter.Cancellation).Run(meter.Part(index, times.Length));
        bool takesAll = plan.Method is FadeMethod.Exact or FadeMethod.Replay && times.Length > 0;
        return takesAll ? [plan.For(At(plan, times)).Run(meter)] : [.. times.Select(Sampled)];
    }

    private static Request<FadeOptions> At(Plan plan, double[] times) =>
        plan.Request with { Options = plan.Request.Options with { At = times }, FadeTime = times.Max() };

    /// <param name="plan">The plan.</param>
    /// <param name="times">The fade times of the rows.</param>
    /// <param name="ofAll">The rate of all fades.</param>
    /// <param name="ofLonger">The rates at those times that only some fades exceed, in order and each once.</param>
    private static FadeStatistics Statistics(
        Plan plan, IReadOnlyList<double> times, ExceedanceRates ofAll, ExceedanceRates[] ofLonger)
    {
        var (problem, options, _) = plan.Request;
        ExceedanceRate all = ofAll.All[0];
        var longer = times.Where(time => !FadeMethods.IsOfAllFades(problem, time)).Distinct()
            .Zip(ofLonger.SelectMany(part => part.All)).ToDictionary();
        LongFades RowOf(double time) => new(time, longer.GetValueOrDefault(time, all), all, isAll: !longer.ContainsKey(time));

        ExceedanceRates[] parts = [ofAll, .. ofLonger];
        long paths = parts.Sum(part => part.Paths);

        // The result names the last of the methods that ran, in the order exact, tilt, subset.
        FadeMethod method = parts.Select(part => part.Method).Append((FadeMethod)plan.Method).Max();
        return new(options with { Method = method }, problem, all, [.. times.Select(RowOf)])
        {
            Paths = paths,
            Converged = parts.All(part => part.Converged),
            IsApproximate = parts.Any(part => part.IsApproximate),
            Warnings =
            [
                .. CommonWarnings.JustBelowASlot(problem.Window, times, hasWindow: false),
                .. parts.SelectMany(part => part.Warnings).Distinct(),
                .. Warning.When(
                    paths == 0 && options.Paths is not null,
                    "No paths were simulated, since the default method needed none. Name gaussian-tilt to simulate them."),
            ],
        };
    }

    /// <summary>Whole slots, or times of two digits.</summary>
    private static double[] DefaultTimes(FadeProblem problem, ExceedanceRate all)
    {
        double meanLength = all.Outage.Value / all.Rate.Value;
        double Rounded(double time) => problem.Steps is null
            ? Require.Rounded(time, 2)
            : Require.Rounded(Math.Round(time / problem.SamplePeriod) * problem.SamplePeriod, 15);
        int steps = meanLength is > 0 and < Require.Largest / DefaultReach ? MaxDefaultTimes - 1 : 0;
        var longer = Enumerable.Range(0, steps).Select(n => Rounded(meanLength / DefaultReach * Math.Pow(2, n / 2.0)));
        return [.. longer.Prepend(0).Distinct()];
    }
}

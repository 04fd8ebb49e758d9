using FastFade.Core.ClosedForms;
using FastFade.Core.Results;
using FastFade.Core.Special;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Fades;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Rates;
using FastFade.Estimators.Reporting;

namespace FastFade.Estimators.Distribution;

/// <summary>An upper bound on the chance that a window holds a long fade.</summary>
/// <remarks>
/// A window has a run of r faded samples only if it begins with one, or if one follows a clear sample at one of N − r places. So
/// the chance is at most the mean number of those, and at most 1. Under frozen shadowing both hold at each local mean.
/// </remarks>
/// <param name="Probability">The bound.</param>
/// <param name="MeanFades">The mean number of long fades in a window.</param>
/// <param name="IfIndependent">The probability if, at each local mean, those fades came independently.</param>
internal sealed record WindowBound(Estimate Probability, double MeanFades, double IfIndependent)
{
    /// <summary>
    /// The relative error of a sampled average where none is asked for, and the most that still counts as an answer.
    /// </summary>
    private const double UsualError = 0.01, AcceptedError = 0.1;

    /// <summary>
    /// An average runs at some tens of local means, whose errors partly cancel. Each gets this share of the effort.
    /// </summary>
    private const double ShareOfEachLocalMean = 0.1;

    /// <summary>
    /// The relative error of each of those runs where none is asked for. The tilt's fewest paths mostly do better.
    /// </summary>
    private const double ErrorOfEachLocalMean = 0.05;

    /// <summary>The cap has lowered the bound where the two differ by this many times their errors.</summary>
    private const double SignificantErrors = 3;

    /// <summary>The first run's share of the progress, where an average over the local mean follows it.</summary>
    private const double ShareOfFirstRun = 0.25;

    /// <summary>Whether it was capped at each local mean, and not just once.</summary>
    public bool IsOfEachLocalMean { get; private init; }

    public long Paths { get; private init; }

    public bool Converged { get; private init; } = true;

    public string[] Warnings { get; private init; } = [];

    /// <summary>The bound for a problem that the default method of <see cref="FadeMethods"/> can take.</summary>
    public static WindowBound Of(FadeProblem problem, Request<FadeOptions> ofFades, ProgressMeter meter)
    {
        if (problem.Channel.Link is not { IsShadowed: true, Motion: null })
        {
            return CappedOnce(problem, ofFades, meter);
        }

        // One run over all local means has the smaller error, so it stands unless capping each at 1 lowers the bound.
        WindowBound once = CappedOnce(problem, ofFades, meter.Within(0, ShareOfFirstRun));
        WindowBound each = CappedAtEachLocalMean(problem, ofFades, meter.Within(ShareOfFirstRun, 1 - ShareOfFirstRun));
        double gain = once.Probability.Value - each.Probability.Value;
        double onceError = once.Converged ? once.Probability.Error : 0;
        bool capLowers = once.MeanFades >= 1 || gain > SignificantErrors * (onceError + each.Probability.Error);
        WindowBound bound = capLowers ? each with { MeanFades = once.MeanFades } : once;
        long paths = once.Paths + each.Paths;
        long? given = ofFades.Options.Paths;
        string[] ofPaths = Warning.When(
            paths > given,
            $"It simulated {paths} paths in all, since each local mean takes a tenth of the {given} that were given.");
        return bound with { Paths = paths, Warnings = [.. bound.Warnings, .. ofPaths] };
    }

    private static WindowBound CappedOnce(FadeProblem problem, Request<FadeOptions> ofFades, ProgressMeter meter)
    {
        FadeProblem longRun = problem.WithWindow(problem.SamplePeriod, steps: 1);
        ExceedanceRates found = FadeMethods.Plan(ofFades with { Problem = longRun }, meter.Cancellation).Run(meter);

        // The outage already counts the window that starts in such a run, and r − 1 slots' worth of the rate.
        var (rate, outage) = found.All[0];
        double rest =
            Math.Max(0, problem.Slots + 1 - (2.0 * problem.RunToExceed(ofFades.FadeTime!.Value))) * problem.SamplePeriod;
        Estimate fades = Estimate.Around(outage.Value + (rest * rate.Value), outage.Error + (rest * rate.Error));

        // A bound of 1 is always true, so it has no error where the number of fades is clearly above 1.
        double error = fades.Value < 1 ? Math.Min(1, fades.Error) : Math.Clamp(1 - fades.Lower, 0, Math.Min(1, fades.Error));
        return new(Estimate.Within(fades.Value, error, 1), fades.Value, -Elementary.ExpM1(-fades.Value))
        {
            Paths = found.Paths,
            Converged = found.Converged,
            Warnings = [.. found.Warnings],
        };
    }

    private static WindowBound CappedAtEachLocalMean(
        FadeProblem problem, Request<FadeOptions> ofFades, ProgressMeter meter)
    {
        // Past this many fades in a window, the probability of independent ones is 1 to two digits too.
        const double ManyFades = 5;
        FadeProblem longRun = problem.WithChannel(problem.Channel.Unshadowed).WithWindow(problem.SamplePeriod, steps: 1);
        double workPerPath = FadeMethods.OfferFor(ofFades with { Problem = longRun }).WorkPerPath;
        Request<FadeOptions> ofEach = workPerPath > 0 ? Reduced(ofFades, workPerPath) : ofFades;
        double lowestCertain = double.PositiveInfinity;
        long paths = 0;
        int runs = 0;
        WindowBound certain = new(Estimate.Certain(1), ManyFades, IfIndependent: 1);
        (double Threshold, WindowBound Bound) AtLocalMean(FadeProblem steady)
        {
            if (steady.Threshold >= lowestCertain)
            {
                return (steady.Threshold, certain);
            }

            FadeOptions own = ofEach.Options with { Seed = Seeds.Derive(ofFades.Options.Seed, SeedPurpose.Run, runs++) };
            WindowBound bound = CappedOnce(steady, ofEach with { Options = own }, new(null, meter.Cancellation));
            paths += bound.Paths;
            lowestCertain = bound.MeanFades >= ManyFades ? steady.Threshold : lowestCertain;

            // A sampled estimate whose error cannot be trusted may be off by its whole size.
            var (value, error, _, _) = bound.Probability;
            double trusted = bound.Converged || bound.Paths == 0 ? error : Math.Max(error, value);
            return (steady.Threshold, bound with { Probability = Estimate.Within(value, trusted, 1) });
        }

        // The probability only rises with the threshold. The number of fades falls again, as they merge into one long one.
        WindowBound Settled((double Threshold, WindowBound Bound) node) => node.Threshold >= lowestCertain ? certain : node.Bound;
        double target = ofFades.Options.RelativeError ?? UsualError;
        LocalMeanAverage<(double, WindowBound)> average =
            new(problem, AtLocalMean, node => [Settled(node).Probability], target, meter);
        Estimate probability = average.Of(node => Settled(node).Probability, max: 1);
        double ifIndependent = average.Of(node => Estimate.Certain(Settled(node).IfIndependent), max: 1).Value;
        bool converged = probability.RelativeError <= Math.Max(target, AcceptedError);
        return new(probability, MeanFades: double.NaN, ifIndependent)
        {
            IsOfEachLocalMean = true,
            Paths = paths,
            Converged = converged,
            Warnings = CommonWarnings.Unconverged(converged, Math.Max(target, AcceptedError)),
        };
    }

    private static Request<FadeOptions> Reduced(Request<FadeOptions> request, double workPerPath)
    {
        static long Share(long paths) => (long)Math.Ceiling(ShareOfEachLocalMean * paths);
        FadeOptions options = request.Options;
        if (options.Paths is { } given)
        {
            return request with { Options = options with { Paths = Share(given) } };
        }

        return request with
        {
            Options = options with { RelativeError = options.RelativeError ?? ErrorOfEachLocalMean },
            AffordedPaths = Share(request.AffordedPaths ?? Work.PathsWithin(Work.DefaultEffort, workPerPath)),
        };
    }
}

using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.ClosedForms;
using FastFade.Core.Problems;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;
using FastFade.Pde.Backward;
using FastFade.Pde.Exact;

namespace FastFade.Estimators.Distribution;

using Offer = Offer<FadeTimeDistribution>;
using Request = Request<DistributionOptions>;

/// <summary>
/// Runs a method that samples nothing on a shadowed channel, as its average over the steady channel's thresholds, or on
/// the score of its local mean where that alone moves.
/// </summary>
internal static class ShadowedEstimator
{
    /// <summary>The nodes of an average must be this many times as accurate as the average is to be.</summary>
    private const double NodeSurplus = 4;

    /// <summary>Each of a margin's ten runs is a hundred solves, so by default it has this share of the effort for one.</summary>
    private const double ShareOfMarginRun = 0.05;

    /// <summary>A method's offer for any channel, from its offer for a steady one.</summary>
    public static Offer OfferFor(Request request, Func<Request, Offer> ofSteady)
    {
        var (problem, options, _) = request;
        if (problem.Channel.IsMarkovScore)
        {
            Offer ofScore = ofSteady(request with { Problem = problem.OfMarkovScore() });
            return ofScore.Run is { } run ? ofScore with { Run = meter => run(meter).RestatedAs(problem) } : ofScore;
        }

        if (problem.Channel.Link is not { IsShadowed: true, Motion: null })
        {
            return ofSteady(request);
        }

        bool isCostly = problem.Steps is null || problem.IsLong;
        double target = options.RelativeError ?? (isCostly ? BackwardSolver.DefaultError : LocalMeanAverage.DefaultError);
        var ofNode = options with { RelativeError = Math.Max(RunSettings.RelativeError.Min, target / NodeSurplus), Paths = null };
        Offer OfferAt(FadeProblem steady) => ofSteady(request with { Problem = steady, Options = ofNode });
        FadeTimeDistribution Solve(FadeProblem steady, ProgressMeter meter) => OfferAt(steady) switch
        {
            { Run: { } solve } => solve(meter),
            var refused =>
                throw Require.Refusal("Method", $"At one of the local means {refused.UnsupportedReason!.Cause}. Use mc."),
        };

        var (nodes, costliest) = LocalMeanAverage.CostOf(problem);
        Offer ofCostliest = OfferAt(costliest);
        bool lacksRows = options.At is null && FadeTimeList.AreChosen(problem);
        bool mayUseRareMethod = request.TargetProbability is not null && problem.Channel.Gaussian is not null;
        double maxWork = problem.IsLong ? double.PositiveInfinity : Work.DefaultEffort;
        Offer offer = new(ofCostliest.Work * nodes, meter => Run(problem, options, target, Solve, meter));
        return Unsupported.NamedWithPaths(options)
            ?? ofCostliest.UnsupportedReason
            ?? Unsupported.When(lacksRows, nameof(options.At), "under shadowing so long a window needs its fade times given")
            ?? offer with { MaxWorkByDefault = maxWork * (mayUseRareMethod ? ShareOfMarginRun : 1) };
    }

    private static FadeTimeDistribution Run(
        FadeProblem problem,
        DistributionOptions options,
        double target,
        Func<FadeProblem, ProgressMeter, FadeTimeDistribution> steady,
        ProgressMeter meter)
    {
        IReadOnlyList<double> times = FadeTimeList.Of(problem.Window, options.At);
        LocalMeanAverage<FadeTimeDistribution> average = new(
            problem,
            each => steady(each, new(null, meter.Cancellation)),
            each => times.Select(each.Exceeding),
            target,
            meter,
            onlyRises: options.At is not null);
        Curve curve = new(average, problem.Horizon);
        bool converged = times.Select(curve.Exceeding).All(point => point.Value == 0 || point.RelativeError <= target);
        FadeTimeDistribution first = average.All.First();
        return new(problem, options with { Projection = first.Projection }, first.Method, curve, isInexact: first.IsApproximate)
        {
            Converged = converged,
            Warnings =
            [
                .. CommonWarnings.Projected(first.Problem, options with { Projection = first.Projection }),
                .. CommonWarnings.Underflow(times.Where(time => time < problem.Horizon), curve, ExactSolver.Smallest),
                .. CommonWarnings.Unconverged(converged, target),
                .. CommonWarnings.UnusedPaths(options),
            ],
        };
    }

    private sealed class Curve(LocalMeanAverage<FadeTimeDistribution> average, double horizon) : IFadeCurve
    {
        public Estimate Mean => Moments.Mean;

        public Estimate Variance => Moments.Variance;

        private (Estimate Mean, Estimate Variance) Moments =>
            ShadowedMoments.Of(average, each => (each.Mean, each.Variance), horizon);

        public Estimate Exceeding(double fadeTime) => average.Of(each => each.Exceeding(fadeTime), 1);
    }
}

using FastFade.Core.Threading;
using FastFade.Estimators.Methods;

namespace FastFade.Estimators.Optimization;

using Offer = Offer<Design>;
using Request = Request<DesignOptions>;

/// <summary>The methods for an optimisation, which are those of the gradients that its iterations take.</summary>
internal static class DesignMethods
{
    /// <summary>The iterations that an optimisation on exact gradients mostly takes.</summary>
    private const int UsualIterations = 50;

    private static readonly Planner<DesignOptions, Design> Planner = new(
        (request, _) => request.Options.Paths is null ? [new(GradientMethod.Exact)] : [new(GradientMethod.Malliavin),
            new(GradientMethod.Exact)],
        new(GradientMethod.Malliavin, request => request.NeedingPair(_ => Malliavin(request))),
        new(GradientMethod.Exact,
            request => OfferOf(request, GradientMethod.Exact, UsualIterations * Work.OfMean(request.Problem))),
        new(GradientMethod.Difference, _ => new UnsupportedReason("Method", "the bias of its step would move the solution")));

    public static Design Run(FadeProblem problem, DesignOptions options, ProgressMeter meter) =>
        Planner.Plan(new(problem, options), meter.Cancellation).Run(meter);

    private static Offer Malliavin(Request request) => Unsupported.NoWalk(request.Problem)
        ?? OfferOf(request, GradientMethod.Malliavin, Work.OfPaths(request.Problem, request.Options));

    private static Offer OfferOf(Request request, GradientMethod method, double work) => Unsupported.ChangedLaw(request.Options)
        ?? new Offer(work, meter => new RobbinsMonroSearch(request.Problem, request.Options, meter).Run(method));
}

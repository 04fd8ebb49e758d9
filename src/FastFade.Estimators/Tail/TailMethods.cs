using FastFade.Estimators.Methods;
using FastFade.Estimators.Tail.Controls;
using FastFade.Estimators.Tail.Events;
using FastFade.Estimators.Tail.Samplers;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.Tail;

using Offer = Offer<TailMethods.SetUp>;
using Request = Request<TailOptions>;

/// <summary>The methods for a rare fade. The options always name one, and all but the first are for comparison.</summary>
internal static class TailMethods
{
    /// <summary>The paths of an island. A small budget gets smaller ones, so that their spread can still be measured.</summary>
    private const int IslandPaths = 512, LeastIslands = 40;

    /// <summary>Pilots get one path in this many of the budget, up to a number that settles a tilt's few parameters.</summary>
    private const int BudgetPerPilotPath = 4, MostPilotPaths = 40_000;

    /// <summary>What a step costs, in plain ones: with a look at a guide, and with a linear tilt.</summary>
    private const double PlainStepsPerGuided = 6, PlainStepsPerTilted = 3;

    private static readonly MethodTable<TailOptions, SetUp> Table = new(
        new(TailMethod.Guided, request => Paths(request, PlainStepsPerGuided, Islands)),
        ForComparison(TailMethod.Control, request => Paths(request, PlainStepsPerGuided, BackwardControl)),
        ForComparison(TailMethod.Tilt, request => Paths(request, PlainStepsPerTilted, Tilted(tuning => tuning.Fixed()))),
        ForComparison(TailMethod.Sgd, request => Paths(request, PlainStepsPerTilted, Tilted(tuning => tuning.Descend()))),
        ForComparison(
            TailMethod.CrossEntropy, request => Paths(request, PlainStepsPerTilted, Tilted(tuning => tuning.CrossEntropy()))),
        ForComparison(TailMethod.Splitting, SplittingOffer),
        ForComparison(TailMethod.Naive, request => Paths(request, plainSteps: 1, PlainPaths)));

    /// <summary>Does a method's set-up, such as solving for a guide or running pilots, within a budget of paths.</summary>
    public delegate TailPlan SetUp(RareEvent rare, long budget, CancellationToken cancellation);

    public static TailPlan Plan(RareEvent rare, TailOptions options, CancellationToken cancellation)
    {
        SetUp setUp = Table.Named(options.Method, new(rare.Problem, options));
        return setUp(rare, options.PathBudget(rare.Problem), cancellation);
    }

    private static MethodTable<TailOptions, SetUp>.Row ForComparison(TailMethod method, Func<Request, Offer> offer) =>
        new(method, offer) { IsRecommended = false };

    private static Offer Paths(Request request, double plainSteps, SetUp setUp) =>
        new(Work.OfPaths(request.Problem, request.Options, plainSteps), setUp);

    private static Offer SplittingOffer(Request request) =>
        Obstacles.When(
            request.Problem.Samples > MultilevelSplitting.MostSamples,
            "steps",
            $"it keeps every path, so it takes at most {MultilevelSplitting.MostSamples} steps")
        ?? Paths(request, PlainStepsPerGuided, Replicas);

    private static TailPlan Islands(RareEvent rare, long budget, CancellationToken cancellation)
    {
        var control = GuidedControl.ForIslands(rare, cancellation);
        int size = Backends.Padded((int)Math.Clamp(budget / LeastIslands, 1, IslandPaths));
        return new(
            () => new Island(rare, control, size), size, new(HasIslands: true, ForcedFadeProposal.Suits(rare, control.Guide)));
    }

    private static TailPlan Replicas(RareEvent rare, long budget, CancellationToken cancellation)
    {
        GuidedControl scores = new(rare, GuidedControl.GuideOf(rare, preferExact: true, cancellation), bends: false);
        return new(() => new MultilevelSplitting(rare, scores), BatchPaths: null, new(HasIslands: true));
    }

    private static TailPlan BackwardControl(RareEvent rare, long budget, CancellationToken cancellation)
    {
        GuidedControl control = new(rare, GuidedControl.GuideOf(rare, preferExact: false, cancellation), bends: false);
        return Weighted(rare, control, pilotPaths: 0);
    }

    private static SetUp Tilted(Func<TiltTuning, LinearTilt> tune) => (rare, budget, cancellation) =>
    {
        TiltTuning tuning = new(rare, (int)Math.Min(MostPilotPaths, budget / BudgetPerPilotPath), cancellation);
        LinearTilt tilt = tune(tuning);
        return Weighted(rare, tilt, tuning.Paths);
    };

    private static TailPlan PlainPaths(RareEvent rare, long budget, CancellationToken cancellation) =>
        new(() => new NaiveSampler(rare), WeightedPaths.BatchPaths, Traits: default);

    private static TailPlan Weighted(RareEvent rare, IControl control, long pilotPaths) =>
        new(() => new WeightedSampler(rare, control), WeightedPaths.BatchPaths, new(PilotPaths: pilotPaths));
}

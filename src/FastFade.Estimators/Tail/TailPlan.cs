namespace FastFade;

/// <summary>A method once it is set up: what makes a thread's sampler, and what the set-up cost.</summary>
/// <param name="NewSampler">Makes one thread's workspace.</param>
/// <param name="BatchPaths">The paths of a batch, or null where that is random.</param>
/// <param name="Traits">The rest.</param>
internal sealed record TailPlan(Func<ITailSampler> NewSampler, int? BatchPaths, TailTraits Traits)
{
    /// <summary>The paths of an island. A small budget gets smaller ones, so that their spread can still be measured.</summary>
    private const int IslandPaths = 512, LeastIslands = 40;

    /// <summary>Pilots get a quarter of the budget, up to this.</summary>
    private const int MostPilotPaths = 40_000;

    public static TailPlan For(RareEvent rare, TailMethod method, long budget, CancellationToken cancellation)
    {
        TiltTuning tuning = new(rare, (int)Math.Min(MostPilotPaths, budget / 4), cancellation);
        TailPlan Weighted(IControl control) =>
            new(() => new WeightedSampler(rare, control), WeightedSampler.BatchPaths, new(PilotPaths: tuning.Paths));
        Guide Guide(bool preferExact) => GuidedControl.GuideOf(rare, preferExact, cancellation);
        switch (method)
        {
            case TailMethod.Guided:
                var control = GuidedControl.ForIslands(rare, cancellation);
                int size = Backends.Padded((int)Math.Clamp(budget / LeastIslands, 1, IslandPaths));
                return new(() => new Island(rare, control, size), size, new(HasIslands: true, Leaps.Suit(rare, control.Guide)));
            case TailMethod.Splitting:
                Require.Count(rare.Samples, 1, Splitting.MostSamples, "For splitting, the number of steps", "steps");
                GuidedControl scores = new(rare, Guide(preferExact: true), bends: false);
                return new(() => new Splitting(rare, scores), BatchPaths: null, new(HasIslands: true));
            case TailMethod.Control:
                return Weighted(new GuidedControl(rare, Guide(preferExact: false), bends: false));
            case TailMethod.Tilt:
                return Weighted(tuning.Fixed());
            case TailMethod.Sgd:
                return Weighted(tuning.Descend());
            case TailMethod.CrossEntropy:
                return Weighted(tuning.CrossEntropy());
            default:
                return new(() => new PlainSampler(rare), WeightedSampler.BatchPaths, default);
        }
    }
}

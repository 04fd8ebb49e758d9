using FastFade.Core.Dynamics;

namespace FastFade.Estimators.Methods;

/// <summary>A question as its methods see it: what the caller asked, and what the planner or a search has added.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Options">The caller's options, with the back end resolved.</param>
/// <param name="FadeTime">w, for a question about one fade time.</param>
internal sealed record Request<TOptions>(FadeProblem Problem, TOptions Options, double? FadeTime = null)
    where TOptions : RunOptions
{
    /// <summary>
    /// The paths that the default effort pays for, where the caller gave neither paths nor an error. A run that ends there has
    /// missed nothing that was asked of it.
    /// </summary>
    public long? AffordedPaths { get; init; }

    /// <summary>The paths that were simulated to choose the method. They count among the result's.</summary>
    public long PilotPaths { get; init; }

    /// <summary>The index of the first path, so that each iteration of an optimisation can have new ones.</summary>
    public long FirstPath { get; init; }

    /// <summary>The groups into which a sampler deals its batches, for <see cref="Computation.Influences"/>.</summary>
    public int Groups { get; init; } = 1;

    /// <summary>For a margin, the probability whose threshold is sought.</summary>
    public double? TargetProbability { get; init; }

    public SearchStage Stage { get; init; }

    /// <summary>The pilot that placed a search's threshold, if one did.</summary>
    public ISetUp? SetUp { get; init; }

    public bool NamesMethod => Options.NamedMethod is not null;

    /// <summary>The most paths that a run may simulate.</summary>
    public long PathBudget => Options.Paths ?? Math.Min(Options.PathBudget(Problem.Window), AffordedPaths ?? long.MaxValue);

    /// <summary>This request with the paths that the default effort pays for, unless its effort is already set.</summary>
    public Request<TOptions> Afforded(double workPerPath) => Options.HasDefaultEffort && AffordedPaths is null
        ? this with { AffordedPaths = Work.PathsWithin(Work.DefaultEffort, workPerPath) }
        : this;

    /// <summary>Whether a sampled run that ended with some relative error did what was asked.</summary>
    public bool IsMetBy(double relativeError) =>
        AffordedPaths is not null || relativeError <= (Options.RelativeError ?? double.PositiveInfinity);

    /// <summary>A request for another question about the same problem, with the same seed and effort.</summary>
    public Request<T> Asking<T>(T options, double? fadeTime)
        where T : RunOptions =>
            new(Problem, Options.SharedWith(options), fadeTime) { AffordedPaths = AffordedPaths, Groups = Groups, SetUp = SetUp };

    /// <summary>Makes the offer of a method that works on I and Q. A channel that lacks them is unsupported.</summary>
    public Offer<TResult> NeedingPair<TResult>(Func<GaussianPair, Offer<TResult>> offer) =>
        Problem.Channel.Dynamics.WhyNoPair is { } cause
            ? new UnsupportedReason("Method", cause)
            : offer(Problem.Channel.RequirePair("Method"));
}

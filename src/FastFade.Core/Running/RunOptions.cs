namespace FastFade;

/// <summary>How much effort a computation gets.</summary>
public abstract record RunOptions : WorkOptions
{
    /// <summary>The most paths in a run. Counts up to it are exact in a double.</summary>
    internal const long MaxPaths = 1_000_000_000_000_000;

    /// <summary>
    /// The paths to simulate, from 1 to 1e15. Default: a million, or 100,000 for a tail and the bridge. With a relative
    /// error it is the most to spend, and then defaults to 1e10 path-steps, or 1e9 for a tail.
    /// </summary>
    public long? Paths
    {
        get;
        init => field = value is { } paths ? Require.Count(paths, 1, MaxPaths, "The number of paths", nameof(Paths)) : null;
    }

    /// <summary>
    /// The error over the value at which to stop, from 1e-12 to 0.5. Default: 1e-8 for the exact method, 1e-3 for the
    /// backward equation, and none for sampling, whose error is one standard error.
    /// </summary>
    public double? RelativeError
    {
        get;
        init =>
            field = value is { } error ? Require.InRange(error, 1e-12, 0.5, "The relative error", nameof(RelativeError)) : null;
    }

    private protected virtual long DefaultPaths => 1_000_000;

    internal void RequireNoPaths() => Require.That(
        Paths is null, nameof(Paths), "This method simulates no paths. Give a relative error instead, or a method that samples.");

    /// <summary>The most paths that a run on this problem may simulate.</summary>
    internal long PathBudget(FadeProblem problem) =>
        Paths ?? (RelativeError is null ? DefaultPaths : Math.Max(DefaultPaths, 10_000 * DefaultPaths / problem.Samples));
}

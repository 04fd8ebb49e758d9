using FastFade.Core.Catalogue;
using FastFade.Core.Problems;

namespace FastFade;

/// <summary>How much effort a computation gets.</summary>
public abstract record RunOptions : WorkOptions
{
    /// <summary>
    /// A run to a relative error may take this many steps for each of its default paths, and so minutes at most.
    /// </summary>
    private const long MaxStepsPerDefaultPath = 10_000;

    /// <summary>
    /// The paths to simulate, from 1 to 1e15. Default: a million, or 100,000 for a tail and the bridge. With a relative
    /// error it is the most to spend, and then defaults to 1e10 path-steps, or 1e9 for a tail. With neither, a channel that is
    /// not Markov gets fewer where the default would take more than about six seconds of one core.
    /// </summary>
    public long? Paths
    {
        get;
        init => field = value is { } paths ? RunSettings.Paths.Check(paths, nameof(Paths)) : null;
    }

    /// <summary>
    /// The error over the value at which to stop, from 1e-12 to 0.5. Default: 1e-8 for the exact method, 1e-3 for the
    /// backward equation and for long windows, and none for sampling, whose error is one standard error.
    /// </summary>
    public double? RelativeError
    {
        get;
        init => field = value is { } error ? RunSettings.RelativeError.Check(error) : null;
    }

    /// <summary>The most paths in a run.</summary>
    internal static long MaxPaths { get; } = (long)RunSettings.Paths.Max;

    /// <summary>The method that the caller named, in the question's own enum. Null where it is left to the default.</summary>
    internal virtual Enum? NamedMethod => null;

    /// <summary>Whether the caller left the effort to the default.</summary>
    internal bool HasDefaultEffort => Paths is null && RelativeError is null;

    private protected virtual long DefaultPaths => 1_000_000;

    /// <summary>The most paths that a run in this window may simulate.</summary>
    internal long PathBudget(Window window) => Paths
        ?? (RelativeError is null ? DefaultPaths : Math.Max(DefaultPaths, MaxStepsPerDefaultPath * DefaultPaths / window.Slots));

    /// <summary>The options of another question, with all that it shares with this one.</summary>
    internal T SharedWith<T>(T other)
        where T : RunOptions => (T)((RunOptions)other with
        {
            Seed = Seed,
            Backend = Backend,
            Scheme = Scheme,
            Projection = Projection,
            Precision = Precision,
            WritesLevels = WritesLevels,
            Threads = Threads,
            Paths = Paths,
            RelativeError = RelativeError,
        });
}

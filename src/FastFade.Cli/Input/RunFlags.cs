using System.CommandLine;

namespace FastFade.Cli;

/// <summary>The flags that say how a computation runs.</summary>
internal sealed class RunFlags
{
    private readonly Flag paths = new("--paths", "COUNT", "The paths to simulate; with --rel-error, the most.");
    private readonly Flag relativeError = new("--rel-error", "E", "Run until the error over the value is at most E.");
    private readonly Flag seed = new("--seed", "SEED", "One seed gives the same result on any back end and threads. Default: 1.");

    public Flag Threads { get; } = new("--threads", "COUNT", "The threads to use. Default: one for each core.");

    public Choice<Scheme> Scheme { get; } = new(
        "--scheme",
        "The step between samples. Default: exact, or euler with a projection.",
        ("exact", FastFade.Scheme.Exact),
        ("euler", FastFade.Scheme.Euler),
        ("milstein", FastFade.Scheme.Milstein));

    public Choice<Projection> Projection { get; } = new(
        "--projection",
        "Step the projected power in place of (I, Q), which approximates rice, hoyt and iq. Default: none.",
        ("none", FastFade.Projection.None),
        ("exact", FastFade.Projection.Exact),
        ("affine", FastFade.Projection.Affine));

    public Choice<Precision> Precision { get; } = new(
        "--precision",
        "single is over twice as fast, for ccdf and moments by mc. Default: double.",
        ("double", FastFade.Precision.Double),
        ("single", FastFade.Precision.Single));

    public Choice<Backend> Backend { get; } = BackendFlag();

    public Flag[] All => [Scheme, Projection, paths, relativeError, seed, Threads, Backend, Precision];

    public static Choice<Backend> BackendFlag() => new(
        "--backend",
        "The vector width. Default: auto, the widest.",
        ("auto", FastFade.Backend.Auto),
        ("v512", FastFade.Backend.V512),
        ("v256", FastFade.Backend.V256),
        ("v128", FastFade.Backend.V128),
        ("scalar", FastFade.Backend.Scalar));

    /// <summary>Puts a command's own defaults in the help.</summary>
    public void NameDefaults(string forPaths, string forError)
    {
        paths.Description += $" Default: {forPaths}.";
        relativeError.Description += $" Default: {forError}.";
    }

    /// <summary>The flags of a command that draws paths, and estimates nothing from them.</summary>
    public Flag[] ForTraces()
    {
        paths.Description = "The paths to simulate. Default: 1.";
        return [Scheme, Projection, paths, seed, Threads, Backend, Precision];
    }

    /// <summary>A copy of <paramref name="options"/> with what these flags set.</summary>
    public T Apply<T>(ParseResult parsed, T options)
        where T : RunOptions
    {
        return (T)((RunOptions)options with
        {
            Scheme = Scheme.Text(parsed) is null ? null : Scheme.Read(parsed),
            Projection = Projection.Read(parsed),
            Paths = (long?)paths.Whole(parsed, 1, 1e15m),
            RelativeError = relativeError.Number(parsed),
            Seed = (ulong?)seed.Whole(parsed, 0, ulong.MaxValue) ?? options.Seed,
            Threads = (int?)Threads.Whole(parsed, 1, 1024) ?? options.Threads,
            Backend = Backend.Read(parsed),
            Precision = Precision.Read(parsed),
        });
    }
}

namespace FastFade.Core.Catalogue;

/// <summary>How a computation runs, whatever its question.</summary>
internal static class RunSettings
{
    public static readonly WordSetting<Scheme> Scheme = new("scheme", "The step between samples")
    {
        DefaultText = "exact, or euler with a projection",
    };

    public static readonly WordSetting<Projection> Projection = new(
        "projection", "Step the projected power in place of (I, Q), which approximates rice, hoyt and iq");

    /// <summary>Counts up to the most are exact in a double.</summary>
    public static readonly WholeSetting Paths = new(
        "paths", "COUNT", "The paths to simulate; with --rel-error, the most", min: 1, max: 1e15m)
    {
        Meaning = "The number of paths",
    };

    public static readonly NumberSetting RelativeError = new("rel-error", "E", "Run until the error over the value is at most E")
    {
        Meaning = "The relative error",
        Min = 1e-12,
        Max = 0.5,
        Arguments = ["RelativeError"],
    };

    public static readonly WholeSetting Seed = new(
        "seed", "SEED", "One seed gives the same result on any back end and threads", min: 0, max: ulong.MaxValue)
    {
        DefaultText = "1",
    };

    public static readonly WholeSetting Threads = new("threads", "COUNT", "The threads to use", min: 1, max: 1024)
    {
        Meaning = "The number of threads",
        DefaultText = "one for each core",
    };

    public static readonly WordSetting<Backend> Backend = new("backend", "The vector width")
    {
        DefaultText = "auto, the widest",
    };

    public static readonly WordSetting<Precision> Precision = new(
        "precision", "single is somewhat faster, for ccdf and moments by mc");

    /// <summary>Only a trace takes it, so it is not among the others.</summary>
    public static readonly WordSetting<TraceKind> Trace = new(
        "trace", "The gains of the antennas and subcarriers, or the level that the receiver makes of them, as a power");

    public static readonly IReadOnlyList<Setting> All =
        [Scheme, Projection, Paths, RelativeError, Seed, Threads, Backend, Precision];
}

using FastFade.Core.Catalogue;

namespace FastFade.Core.Binding;

/// <summary>Reads the settings that every computation shares into its options.</summary>
internal static class RunBinder
{
    /// <summary>A copy of some options with the shared settings. Only <see cref="RunOptions"/> take paths and an error.</summary>
    public static T Apply<T>(this GivenSettings given, T options)
        where T : WorkOptions
    {
        WorkOptions shared = (WorkOptions)options with
        {
            Scheme = given.Has(RunSettings.Scheme) ? given.Word(RunSettings.Scheme) : null,
            Projection = given.Word(RunSettings.Projection),
            Seed = (ulong?)given.Whole(RunSettings.Seed) ?? options.Seed,
            Threads = (int?)given.Whole(RunSettings.Threads) ?? options.Threads,
            Backend = given.Word(RunSettings.Backend),
            Precision = given.Word(RunSettings.Precision),
            WritesLevels = given.Word(RunSettings.Trace) == TraceKind.Levels,
        };
        if (shared is not RunOptions run)
        {
            return (T)shared;
        }

        long? paths = (long?)given.Whole(RunSettings.Paths);
        return (T)(WorkOptions)(run with { Paths = paths, RelativeError = given.Number(RunSettings.RelativeError) });
    }
}

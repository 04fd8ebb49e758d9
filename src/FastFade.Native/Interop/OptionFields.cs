using System.Runtime.InteropServices;

namespace FastFade.Native;

/// <summary>fastfade_options.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct OptionFields : ISized
{
    public nuint Size;
    public double* At;
    public nuint AtCount;
    public byte* Method, Scheme, Projection, Backend, Precision, Quantity, Wrt;
    public ulong Seed;
    public long Paths;
    public double RelativeError, Probability, Step;
    public int Modes, Threads;
    public int* Cancel;

    public static ReadOnlySpan<int> ReleasedSizes => [136];

    /// <summary>The fade times, or null where there are none.</summary>
    public readonly double[]? Times
    {
        get
        {
            int count = (int)Require.InRange(AtCount, 0, 1e7, "The number of fade times", "at");
            Require.That(At is not null || count == 0, "at", "It is a null pointer.");
            return count == 0 ? null : FadeTimes.Checked(new ReadOnlySpan<double>(At, count).ToArray(), "at");
        }
    }

    public readonly double OneTime => Times is [var only] ? only : throw new ArgumentException("Give one fade time.", "at");

    public readonly T MethodAs<T>()
        where T : struct, Enum => Memory.Word<T>(Method, "method");

    /// <summary>A copy of some options with what all calls share.</summary>
    public readonly T Apply<T>(T options)
        where T : WorkOptions
    {
        Require.That(
            options is DistributionOptions || Memory.Word<FadeQuantity>(Quantity, "quantity") == FadeQuantity.Total,
            "quantity",
            "Only a distribution and a margin can take the longest fade.");
        WorkOptions shared = (WorkOptions)options with
        {
            Seed = Seed,
            Scheme = Scheme is null ? null : Memory.Word<Scheme>(Scheme, "scheme"),
            Projection = Memory.Word<Projection>(Projection, "projection"),
            Backend = Backends.Resolve(Memory.Word<Backend>(Backend, "backend")),
            Precision = Memory.Word<Precision>(Precision, "precision"),
            Threads = Threads == 0 ? options.Threads : Threads,
        };
        return (T)(shared is RunOptions run
            ? run with { Paths = Paths == 0 ? null : Paths, RelativeError = RelativeError == 0 ? null : RelativeError }
            : shared);
    }
}

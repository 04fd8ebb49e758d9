using System.Runtime.InteropServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade.Native.Interop;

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
    public double MeanTimeBetween;
    public SettingFields* Settings;
    public nuint SettingCount;
    public byte* Details;
    public nuint DetailsCapacity;
    public long Stream;

    public static ReadOnlySpan<int> ReleasedSizes => [136, 176];

    /// <summary>A setting's value for the binder. A pointer is followed only where a call asks for its setting.</summary>
    public readonly object? ValueOf(Setting setting) => setting.Name switch
    {
        "at" => Times(),
        "method" => Memory.Text(Method),
        "scheme" => Memory.Text(Scheme),
        "projection" => Memory.Text(Projection),
        "backend" => Memory.Text(Backend),
        "precision" => Memory.Text(Precision),
        "quantity" => Memory.Text(Quantity),
        "wrt" => Memory.Text(Wrt),
        "seed" => (decimal)Seed,
        "paths" => Memory.Whole(Paths),
        "rel-error" => Memory.Number(RelativeError),
        "probability" => MeanTimeBetween == 0 ? Probability : Memory.Number(Probability),
        "mean-time-between" => Memory.Number(MeanTimeBetween),
        "step" => Memory.Number(Step),
        "modes" => Memory.Whole(Modes),
        "threads" => Memory.Whole(Threads),
        _ => new SettingList(Settings, SettingCount).Text(setting),
    };

    /// <summary>Whether a setting is given. Unlike <see cref="ValueOf"/>, it validates nothing.</summary>
    public readonly bool Has(Setting setting) => setting.Name == "at" ? AtCount != 0 : ValueOf(setting) is not null;

    /// <summary>Refuses a null buffer that has a capacity, and a setting that is not known or is set twice.</summary>
    public readonly void Check(IEnumerable<Setting> known)
    {
        Require.That(Details is not null || DetailsCapacity == 0, "details", "It is a null pointer.");
        new SettingList(Settings, SettingCount).Check(known, "This function");
    }

    private readonly double[]? Times()
    {
        // Ten times the rows of the longest whole distribution. A larger count is uninitialised memory.
        const double MaxTimes = 1e7;
        int count = (int)Require.InRange(AtCount, 0, MaxTimes, "The number of fade times", "at");
        Require.That(At is not null || count == 0, "at", "It is a null pointer.");
        return count == 0 ? null : new ReadOnlySpan<double>(At, count).ToArray();
    }
}

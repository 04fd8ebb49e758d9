namespace FastFade;

/// <summary>How paths are simulated.</summary>
public record SimulationOptions
{
    /// <summary>The seed. With a path's index it fixes that path, on every back end and thread count. Default 1.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>The vector width. Default: the widest.</summary>
    public Backend Backend { get; init => field = Require.Defined(value, nameof(Backend)); }

    /// <summary>The step. Null, the default, takes the exact one.</summary>
    public Scheme? Scheme { get; init => field = value is { } scheme ? Require.Defined(scheme, nameof(Scheme)) : null; }

    internal Scheme SchemeInUse => Scheme ?? FastFade.Scheme.Exact;
}

using FastFade.Core.Checks;

namespace FastFade;

/// <summary>How paths are simulated.</summary>
public record SimulationOptions
{
    /// <summary>The seed. With a path's index it fixes that path, on every back end and thread count. Default 1.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>The vector width. Default: the widest.</summary>
    public Backend Backend { get; init => field = Require.Defined(value, nameof(Backend)); }

    /// <summary>The step. Null, the default, takes the exact one, or Euler's with a projection.</summary>
    public Scheme? Scheme { get; init => field = value is { } scheme ? Require.Defined(scheme, nameof(Scheme)) : null; }

    /// <summary>Whether to step the projected power in place of (I, Q). Default: no.</summary>
    public Projection Projection { get; init => field = Require.Defined(value, nameof(Projection)); }

    /// <summary>The width of the numbers. Default: double.</summary>
    public Precision Precision { get; init => field = Require.Defined(value, nameof(Precision)); }

    internal Scheme SchemeInUse => Scheme ?? (Projection == Projection.None ? FastFade.Scheme.Exact : FastFade.Scheme.Euler);

    /// <summary>What a sampler counts on each path.</summary>
    internal virtual FadeQuantity CountedQuantity => FadeQuantity.Total;

    internal void RequireDouble() => Require.That(
        Precision == Precision.Double,
        nameof(Precision),
        "Single precision is for the distribution and the moments by plain Monte Carlo (mc). Use double.");

    /// <summary>Whether these options change the problem's model.</summary>
    internal bool Approximates(FadeProblem problem) => Projection != Projection.None && problem.Channel.Dynamics.Power is null;

    /// <summary>The numbers in a trace's sample: I and Q of each branch, or the power for Nakagami and a projection.</summary>
    internal int SampleWidth(Channel channel) =>
        Projection == Projection.None && channel.Branch.Pair is not null ? 2 * channel.Link.Branches : 1;
}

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

    /// <summary>Whether a trace has each sample's level, as a power, in place of its gains. Default: no.</summary>
    /// <remarks>It changes no estimate.</remarks>
    public bool WritesLevels { get; init; }

    internal Scheme SchemeInUse => Scheme ?? (Projection == Projection.None ? FastFade.Scheme.Exact : FastFade.Scheme.Euler);

    /// <summary>What a sampler counts on each path.</summary>
    internal virtual FadeQuantity CountedQuantity => FadeQuantity.Total;

    internal void RequireDouble() => Require.That(
        Precision == Precision.Double,
        nameof(Precision),
        "Single precision is for the distribution and the moments by plain Monte Carlo (mc). Use double.");

    /// <summary>Whether these options change the problem's model.</summary>
    internal bool Approximates(FadeProblem problem) => Projection != Projection.None && problem.Channel.Dynamics.Power is null;

    /// <summary>The numbers in a trace's sample: I and Q of each gain, or the level where there is no phase.</summary>
    internal int SampleWidth(Channel channel) => GainAxes(channel)?.Aggregate(2, (width, axis) => width * axis.Length) ?? 1;

    /// <summary>The axes of a sample's gains that have more than one, the slowest first. Null where it has no gains.</summary>
    internal (string Name, int Length)[]? GainAxes(Channel channel)
    {
        if (WritesLevels || Projection != Projection.None || !channel.HasPhase || !channel.HasFastFading)
        {
            return null;
        }

        (string Name, int Length)[] axes =
        [
            ("try", channel.Link.Tries.Count), ("branch", channel.Branches), ("transmitter", channel.Link.Arrays.Transmitters),
            ("subcarrier", channel.Subcarriers),
        ];
        return Array.FindAll(axes, axis => axis.Length > 1);
    }
}

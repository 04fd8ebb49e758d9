using System.Numerics;
using System.Runtime.InteropServices;
using FastFade.Core.Checks;
using FastFade.Estimators.Simulation;

namespace FastFade;

/// <summary>
/// One endless path of a stationary channel, block by block, for a link simulator. Its memory is constant, and once it exists no
/// member allocates. It is not thread-safe: give each thread its own.
/// </summary>
/// <remarks>
/// The numbers depend on the seed and the path alone: not on the back end, nor on the lengths of the blocks. Under a spectrum a
/// <see cref="ChannelStream"/> is several times faster, and it can also skip, change its speed, and be saved.
/// </remarks>
public sealed class GainGenerator
{
    private readonly TraceRecorder recorder;

    /// <summary>Creates path 0, at time 0.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="samplePeriod">Δt.</param>
    /// <param name="options">The seed, scheme and back end.</param>
    public GainGenerator(Channel channel, double samplePeriod, SimulationOptions? options = null)
    {
        options ??= new();
        options.RequireDouble();
        var step = FadeProblem.OfLongRun(channel, Threshold.FromEnvelope(1), Require.Positive(samplePeriod, "The sample period"));
        Branches = options.SampleWidth(channel) / 2;
        PathPlan plan = new(step, long.MaxValue, options, keepsBranches: Branches > 0, CancellationToken.None);
        CorrelationError = plan.Sources?.First.CorrelationError ?? 0;
        recorder = plan.NewRecorder(paths: 1);
        Reset();
    }

    /// <summary>
    /// The gains in a sample: one for each antenna, and on a wideband link for each try and subcarrier too, in the order of
    /// <see cref="ChannelSimulation.Simulate"/>. It is 0 where that gives levels, which have no phase.
    /// </summary>
    public int Branches { get; }

    /// <summary>
    /// The largest error in the gain's correlation, at any lag. Under a spectrum the correlation is exact across 64 Doppler
    /// cycles, and an approximation beyond them.
    /// </summary>
    public double CorrelationError { get; }

    /// <summary>Goes to time 0 of a path. Paths are independent, and each has a local mean of its own.</summary>
    public void Reset(long path = 0) => recorder.Reset(Require.Count(path, 0, RunOptions.MaxPaths, "The path"));

    /// <summary>Writes the next gains: those of all antennas at one sample, and then at the next.</summary>
    /// <exception cref="InvalidOperationException">The channel has no phase.</exception>
    public void Read(Span<Complex> gains)
    {
        if (Branches == 0)
        {
            throw new InvalidOperationException("This channel has no I and Q. Read its powers.");
        }

        Require.That(gains.Length % Branches == 0, nameof(gains), "Its length must be a multiple of the branches.");
        recorder.Record(gains.Length / Branches, MemoryMarshal.Cast<Complex, double>(gains));
    }

    /// <summary>Writes the next combined powers of a channel that has no phase.</summary>
    /// <exception cref="InvalidOperationException">The channel has gains.</exception>
    public void ReadPowers(Span<double> powers)
    {
        if (Branches > 0)
        {
            throw new InvalidOperationException("This channel has I and Q. Read its gains.");
        }

        recorder.Record(powers.Length, powers);
    }
}

using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;
using FastFade.Simd.Processes;
using FastFade.Simd.Tallies;

namespace FastFade.Estimators.Simulation;

/// <summary>I and Q of each antenna of a Gaussian link.</summary>
internal sealed class GainChunks(LinkBlock block) : ITraceChunks
{
    public int ChunkSamples => block.ChunkSamples;

    public void Reset(ulong seed, long firstPath) => block.Reset(seed, firstPath);

    public void Advance()
    {
        block.Advance();
        block.ShiftFromBaseband();
    }

    public AlignedBuffer Plane(int value) => block.Gains.Plane(value);
}

/// <summary>The combined power of a channel that has no I and Q.</summary>
internal sealed class PowerChunks(ILevelPaths block) : ITraceChunks
{
    private AlignedBuffer powers;

    public int ChunkSamples => block.ChunkSamples;

    public void Reset(ulong seed, long firstPath) => block.Reset(seed, firstPath);

    public void Advance() => powers = block.NextLevels();

    public AlignedBuffer Plane(int value) => powers;
}

/// <summary>The state of a Markov channel: I and Q, or the power.</summary>
internal sealed class StateChunks(Stepper stepper, PathBlock block, int paths) : ITraceChunks
{
    /// <summary>Past any window, a step depends on the sample's parity at most. So an endless count goes back by two.</summary>
    private const int LastCounted = int.MaxValue;

    private int sample;

    public int ChunkSamples => 1;

    public void Reset(ulong seed, long firstPath)
    {
        block.Reset(seed, firstPath, paths);
        sample = -1;
    }

    [MethodImpl(Backends.HotLoop)]
    public void Advance()
    {
        if (sample < 0)
        {
            stepper.Enter(block);
        }
        else
        {
            stepper.Advance(block, sample);
        }

        sample += sample == LastCounted ? -1 : 1;
    }

    public AlignedBuffer Plane(int value) => block.State[value];
}

/// <summary>The same for one path of I and Q, whose rows have one entry.</summary>
internal sealed class OnePathChunks(OnePathWalk walk) : ITraceChunks
{
    public int ChunkSamples => OnePathWalk.ChunkSamples;

    public void Reset(ulong seed, long firstPath) => walk.Reset(seed, firstPath);

    public void Advance() => walk.Advance();

    public AlignedBuffer Plane(int value) => value == 0 ? walk.InPhase : walk.Quadrature;
}

/// <summary>The power of a channel with no fast fading.</summary>
internal sealed class ConstantChunks : ITraceChunks
{
    private readonly AlignedBuffer powers;

    public ConstantChunks(double power, int paths)
    {
        powers = new(ChunkSamples * paths);
        powers.Span.Fill(power);
    }

    public int ChunkSamples => LinkSources.StreamedSamples;

    public void Reset(ulong seed, long firstPath)
    {
    }

    public void Advance()
    {
    }

    public AlignedBuffer Plane(int value) => powers;
}

using System.Numerics;
using FastFade.Core.Dynamics;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Gains;

/// <summary>The gains of a block of a Gaussian link's paths. Once it exists, it allocates nothing.</summary>
internal sealed class LinkBlock : IPresetBranches
{
    /// <summary>The paths of a block for estimates. A window of 100 samples then takes 25 KB for each process.</summary>
    public const int UsualPaths = 4 * Backends.WidestLanes;

    private readonly LinkSources sources;
    private readonly Backend backend;
    private readonly IProcessStream[] streams;

    /// <summary>The first sample of the next chunk, and of the chunk whose means the gains hold.</summary>
    private long next, sampleOfMeans = -1;

    /// <param name="sources">What makes the processes.</param>
    /// <param name="paths">The paths, padded to the widest vector.</param>
    /// <param name="backend">The vector width.</param>
    /// <param name="presetRows">The first normals of each group that the caller sets, in <see cref="Presets"/>.</param>
    /// <param name="inFloats">The stream of each group for a pass in floats, which has twice as many paths.</param>
    public LinkBlock(LinkSources sources, int paths, Backend backend, int presetRows = 0, IProcessStream[]? inFloats = null)
    {
        this.sources = sources;
        this.backend = backend;
        Paths = paths;
        Random = new(paths, backend);
        int perGroup = presetRows * paths;
        Presets = new(sources.Groups * perGroup);
        IProcessStream StreamOf(int group) =>
            sources[group].NewStream(new(Random, paths, Presets.Slice(group * perGroup, perGroup)), backend);
        streams = inFloats ?? [.. Enumerable.Range(0, sources.Groups).Select(StreamOf)];
        Gains = new(sources.Link, ChunkSamples, paths, backend, inFloats is null ? Precision.Double : Precision.Single);
    }

    public int Branches => sources.Link.Link.Branches;

    public int Paths { get; }

    public int ChunkSamples => sources.First.ChunkSamples;

    public RandomStreams Random { get; }

    /// <summary>The preset rows of one group after another.</summary>
    public AlignedBuffer Presets { get; }

    public BranchGains Gains { get; }

    public void Reset(ulong seed, PathSet firstPath)
    {
        Random.Seed(seed, firstPath, Paths);
        Restart();
    }

    /// <summary>Goes to time 0, and lets the random streams run on.</summary>
    public void Restart()
    {
        next = 0;
        foreach (IProcessStream stream in streams)
        {
            stream.Restart();
        }
    }

    /// <summary>Puts the next chunk of each antenna's gain into <see cref="Gains"/>.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Advance()
    {
        NextProcesses();
        Gains.Scale();
        Gains.Mix();
    }

    /// <summary>Shifts a chunk that was drawn at baseband to the channel's own frequency. Its power does not change.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void ShiftFromBaseband()
    {
        long first = next - ChunkSamples;
        double cyclesPerSample = sources.Link.OffsetHz * sources.Period;
        for (int process = 0; cyclesPerSample != 0 && process < sources.Link.Processes; process += 2)
        {
            backend.Run(new FrequencyShift(Gains.Plane(process), Gains.Plane(process + 1), Paths, first, cyclesPerSample));
        }
    }

    public void WritePower(int branch, AlignedBuffer powers) =>
        Gains.SumSquares(branch * sources.Link.ProcessesPerBranch, sources.Link.ProcessesPerBranch, powers);

    /// <summary>Puts the next chunk of each process, with a variance of 1, into <see cref="Gains"/>.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void NextProcesses()
    {
        for (int group = 0; group < streams.Length; group++)
        {
            streams[group].Next(Gains.Group(group));
        }

        FindMeans();
        next += ChunkSamples;
    }

    /// <summary>Each chunk takes its phase afresh, so that rounding does not add up along a trace.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FindMeans()
    {
        GaussianLink link = sources.Link;
        if (sampleOfMeans == next || (sampleOfMeans >= 0 && link.Link.LineOfSightDopplerHz == 0))
        {
            return;
        }

        Complex turn = link.Turn(sources.Period);
        Complex mean = link.Mean(next * sources.Period);
        foreach (ref Complex atRow in Gains.Means.AsSpan())
        {
            atRow = mean;
            mean *= turn;
        }

        sampleOfMeans = next;
    }
}

using System.Numerics;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Gains;

/// <summary>The processes of a wideband link on a block of paths, at each try of a chunk. No member allocates.</summary>
internal sealed class WidebandBlock
{
    private readonly LinkSources sources;
    private readonly IProcessStream[] streams;
    private readonly Complex[] turns;

    /// <summary>The first try of the chunk, of the chunk whose turns are known, and the hop of the window's first try.</summary>
    private long first, tryOfTurns = -1, firstHop;

    /// <param name="sources">What makes the processes.</param>
    /// <param name="paths">The paths, padded to the widest vector.</param>
    /// <param name="backend">The vector width.</param>
    /// <param name="presetRows">The first normals of each group that the caller sets, in <see cref="Presets"/>.</param>
    public WidebandBlock(LinkSources sources, int paths, Backend backend, int presetRows = 0)
    {
        this.sources = sources;
        Link = sources.Link.Wideband!;
        Paths = paths;
        ChunkTries = sources.First.ChunkSamples;
        Random = new(paths, backend);
        int perGroup = presetRows * paths;
        Presets = new(sources.Groups * perGroup);
        IProcessStream StreamOf(int group) =>
            sources.First.NewStream(new(Random, paths, Presets.Slice(group * perGroup, perGroup)), backend);
        streams = [.. Enumerable.Range(0, sources.Groups).Select(StreamOf)];
        Planes = new(Link.Processes * ChunkTries * paths);
        turns = new Complex[ChunkTries];
    }

    public WidebandLink Link { get; }

    public int Paths { get; }

    /// <summary>The tries of every chunk, which are those of some whole messages.</summary>
    public int ChunkTries { get; }

    public int ChunkMessages => ChunkTries / Link.Link.Tries.Count;

    public RandomStreams Random { get; }

    /// <summary>The preset rows of one group after another.</summary>
    public AlignedBuffer Presets { get; }

    /// <summary>One process after another, each with a row for each try of the chunk. They have a variance of 1.</summary>
    public AlignedBuffer Planes { get; }

    public void Reset(ulong seed, PathSet firstPath)
    {
        Random.Seed(seed, firstPath, Paths);
        Restart(phase: 0);
    }

    /// <summary>Goes to before time 0, and lets the random streams run on.</summary>
    /// <param name="phase">The messages by which the pattern of hops is ahead. A window's own is 0.</param>
    public void Restart(int phase)
    {
        first = -ChunkTries;
        firstHop = phase * Link.Link.Tries.Count;
        foreach (IProcessStream stream in streams)
        {
            stream.Restart();
        }
    }

    [MethodImpl(Backends.HotLoop)]
    public void Advance()
    {
        int length = Planes.Length / streams.Length;
        for (int group = 0; group < streams.Length; group++)
        {
            streams[group].Next(Planes.Slice(group * length, length));
        }

        first += ChunkTries;
        for (int row = 0; row < turns.Length && tryOfTurns != first && Link.LineOfSight != 0; row++)
        {
            turns[row] = sources.Link.Turn(TimeOf(row));
        }

        tryOfTurns = first;
    }

    /// <summary>The hop of one try of the chunk.</summary>
    public int HopOf(int row) => (int)((firstHop + first + row) % Link.Link.Tries.Hops);

    /// <summary>The line of sight at that try, between one pair of antennas.</summary>
    public Complex LineOfSightAt(int row) => Link.LineOfSight * turns[row];

    /// <summary>The factor that takes its gains from baseband to the channel's own frequency. Powers do not need it.</summary>
    public Complex ShiftAt(int row)
    {
        var (sin, cos) = Portable.SinCosTurns(sources.Link.OffsetHz * TimeOf(row));
        return new(cos, sin);
    }

    private double TimeOf(int row) => sources.Period * Link.Link.Tries.PlaceOf(first + row, sources.Period);
}

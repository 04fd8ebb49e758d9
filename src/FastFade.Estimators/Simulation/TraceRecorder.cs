using FastFade.Simd.Lanes;
using FastFade.Simd.Receivers;

namespace FastFade.Estimators.Simulation;

/// <summary>Turns the chunks of a block of paths into one trace for each path, with its shadowing. No member allocates.</summary>
/// <param name="chunks">The block.</param>
/// <param name="paths">The paths to record, which the block pads to the widest vector.</param>
/// <param name="width">The numbers in a sample. One alone is a power, and more are amplitudes.</param>
/// <param name="shadowing">A frozen local mean, if there is one.</param>
/// <param name="moving">A moving one, likewise.</param>
/// <param name="seed">The seed.</param>
internal sealed class TraceRecorder(
    ITraceChunks chunks, int paths, int width, LocalMeans? shadowing, TraceShadowing? moving, ulong seed)
{
    private readonly int chunkSamples = chunks.ChunkSamples;
    private readonly int rowLength = chunks is OnePathChunks ? 1 : Backends.Padded(paths);
    private readonly AlignedBuffer[] planes = new AlignedBuffer[width];
    private readonly AlignedBuffer factors = new(Backends.Padded(paths));

    /// <summary>The samples of the chunk that have been recorded.</summary>
    private int used;

    public int Width => width;

    public void Reset(long firstPath)
    {
        chunks.Reset(seed, firstPath);
        used = chunkSamples;
        factors.Span.Fill(1);
        shadowing?.Draw(seed, firstPath);
        shadowing?.Apply(1, exponent: width == 1 ? 1 : 0.5, factors);
        moving?.Reset(seed, firstPath);
    }

    /// <summary>Writes the next samples of one path after another.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Record(int samples, Span<double> traces)
    {
        for (int done = 0; done < samples;)
        {
            if (used == chunkSamples)
            {
                NextChunk();
            }

            int count = Math.Min(chunkSamples - used, samples - done);
            for (int value = 0; value < width; value++)
            {
                Transpose(planes[value].Span[(used * rowLength)..], count, traces[((done * width) + value)..], samples);
            }

            used += count;
            done += count;
        }

        moving?.Apply(paths, samples, traces);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NextChunk()
    {
        chunks.Advance();
        used = 0;

        // A plane keeps its place from one chunk to the next.
        for (int value = planes[0].Length == 0 ? 0 : width; value < width; value++)
        {
            planes[value] = chunks.Plane(value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Transpose(ReadOnlySpan<double> rows, int count, Span<double> traces, int samples)
    {
        ReadOnlySpan<double> factor = factors.Span;
        for (int path = 0; path < paths; path++)
        {
            for (int row = 0; row < count; row++)
            {
                traces[((path * samples) + row) * width] = factor[path] * rows[(row * rowLength) + path];
            }
        }
    }
}

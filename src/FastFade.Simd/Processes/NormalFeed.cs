using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Processes;

/// <summary>The standard normals of one process, in rows with one entry for each path.</summary>
/// <remarks>
/// A process is a linear map of these. A rare-event method steers it by setting the first rows itself. The rest are drawn.
/// </remarks>
/// <param name="random">The paths' streams.</param>
/// <param name="paths">The length of a row.</param>
/// <param name="preset">The first rows: an even number of them, or none.</param>
internal sealed class NormalFeed(INormalRows random, int paths, AlignedBuffer preset)
{
    private int used;

    public int Paths => paths;

    public Precision Precision => random.Precision;

    public void Restart() => used = 0;

    /// <summary>Writes the next rows, of which there must be an even number.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Fill(AlignedBuffer rows)
    {
        int given = Math.Min(rows.Length, preset.Length - used);
        preset.Span.Slice(used, given).CopyTo(rows.Span);
        used += given;
        random.DrawRows(rows.Slice(given, rows.Length - given));
    }
}

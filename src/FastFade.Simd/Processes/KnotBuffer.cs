using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;

namespace FastFade.Simd.Processes;

/// <summary>The latest knots of an <see cref="Autoregression"/> on a block of paths, in bounded memory.</summary>
internal sealed class KnotBuffer
{
    private readonly Autoregression process;
    private readonly NormalFeed feed;
    private readonly Backend backend;
    private readonly AlignedBuffer knots;

    /// <summary>The doubles of one knot, and the knots that must stay when the buffer is full.</summary>
    private readonly int knotLength, kept;

    /// <summary>The knot at the buffer's start, and the first that is not drawn yet.</summary>
    private long oldest, drawn;

    /// <param name="process">The process.</param>
    /// <param name="feed">Its normals.</param>
    /// <param name="backend">The vector width.</param>
    /// <param name="maxTaken">The most knots that one call takes.</param>
    public KnotBuffer(Autoregression process, NormalFeed feed, Backend backend, int maxTaken)
    {
        this.process = process;
        this.feed = feed;
        this.backend = backend;
        knotLength = process.Components * feed.Paths;
        kept = Math.Max(process.Order, maxTaken);

        // With room for as many again, each knot is moved once at most.
        knots = new(((2 * kept) + process.BlockKnots) * knotLength);
    }

    public void Restart()
    {
        feed.Restart();
        oldest = 0;
        drawn = 0;
    }

    /// <summary>Some consecutive knots, which must begin no earlier than those of the call before.</summary>
    [MethodImpl(Backends.HotLoop)]
    public AlignedBuffer Take(long first, int count)
    {
        int blockLength = process.BlockKnots * knotLength;
        while (drawn < first + count)
        {
            int end = (int)(drawn - oldest) * knotLength;
            if (end + blockLength > knots.Length)
            {
                knots.Span[(end - (kept * knotLength))..end].CopyTo(knots.Span);
                oldest = drawn - kept;
                end = kept * knotLength;
            }

            // The block's normals follow the history, and the new knots then take their place.
            TiledMatrix matrix = process.Block(drawn);
            AlignedBuffer block = knots.Slice(end, blockLength);
            feed.Fill(block);
            AlignedBuffer factors = knots.From(end + blockLength - (matrix.Columns * feed.Paths));
            matrix.Multiply(backend, factors, block, feed.Paths, Precision.Double);
            drawn += process.BlockKnots;
        }

        return knots.Slice((int)(first - oldest) * knotLength, count * knotLength);
    }
}

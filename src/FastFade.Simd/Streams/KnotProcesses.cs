using FastFade.Core.Streams;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;

namespace FastFade.Simd.Streams;

/// <summary>Processes under a Doppler spectrum: knots along the channel's time, and a polynomial between each two.</summary>
/// <remarks>
/// Block b of the knots, from 1 on, completes the intervals from 32(b − 1) to 32b − 1. A skip draws the knots that it passes and
/// nothing else, so its cost follows the Doppler cycles.
/// </remarks>
internal sealed class KnotProcesses : IStreamProcesses
{
    private const int BlockKnots = KnotTables.BlockKnots, Terms = FarrowFilter.Terms;

    /// <summary>The blocks of all processes in one piece of a skip, which take about a tenth of a second.</summary>
    private const double BlocksPerPiece = 1e5;

    private readonly StreamClock clock;
    private readonly KnotTables tables;
    private readonly Backend backend;
    private readonly int tries, windowLength;
    private readonly double knotsPerPeriod;
    private readonly CountedNormals[] normals;

    /// <summary>For I and then Q of each process: its latest knots, and then room for a block's normals.</summary>
    private readonly AlignedBuffer windows;

    /// <summary>Likewise, a row for each power of the latest block's polynomials, with an entry for each interval.</summary>
    private readonly AlignedBuffer polynomials;

    /// <summary>Each row's time in knots, and room for one block of knots.</summary>
    private readonly AlignedBuffer times, newKnots = new(4 * BlockKnots);

    private long drawnBlocks;
    private bool hasPolynomials;

    public KnotProcesses(StreamLink link, StreamClock clock, int chunkSamples, Backend backend)
    {
        this.clock = clock;
        this.backend = backend;
        tables = KnotTables.Of(link.Link.Spectrum!);
        tries = link.Link.Tries.Count;
        knotsPerPeriod = LinkSources.KnotsPerSample(link.Link.Spectrum!.Centred, link.Period);
        normals = new CountedNormals[link.Processes];
        windowLength = tables.Order + BlockKnots;
        windows = new(2 * normals.Length * windowLength);
        polynomials = new((2 * normals.Length * Terms * BlockKnots) + Backends.WidestLanes);
        times = new((tries * chunkSamples) + Backends.WidestLanes);
    }

    public int StateLength => 1 + (2 * normals.Length * tables.Order);

    public void Start(ulong seed, long user)
    {
        for (int process = 0; process < normals.Length; process++)
        {
            normals[process] = new(seed, user, process);
        }

        windows.Span.Clear();
        drawnBlocks = 0;
        hasPolynomials = false;
    }

    /// <summary>The knots lie along the channel's time, which the clock keeps.</summary>
    public void ChangeSpeed()
    {
    }

    [MethodImpl(Backends.HotLoop)]
    public void Fill(int samples, AlignedBuffer planes)
    {
        Span<double> ofRows = times.Span[..(samples * tries)];
        clock.WriteTimes(backend, knotsPerPeriod, times, samples);
        for (int first = 0; first < ofRows.Length;)
        {
            DrawUpTo(ofRows[first]);
            if (!hasPolynomials)
            {
                backend.Run(new Polynomials(this));
                hasPolynomials = true;
            }

            backend.Run(new Horner(this, ofRows, ref first, planes));
        }
    }

    public long SkipUpTo(long samples)
    {
        double blocksPerSample = normals.Length * knotsPerPeriod * clock.Motion.Speed / BlockKnots;
        long skipped = (long)Math.Min(samples, Math.Ceiling(BlocksPerPiece / blocksPerSample));
        DrawUpTo(knotsPerPeriod * clock.TimeAt(clock.Position + skipped));
        return skipped;
    }

    public void Save(Span<double> state)
    {
        state[0] = drawnBlocks;
        for (int plane = 0; plane < 2 * normals.Length; plane++)
        {
            Window(plane).Span[..tables.Order].CopyTo(state[(1 + (plane * tables.Order))..]);
        }
    }

    public void Restore(ReadOnlySpan<double> state)
    {
        drawnBlocks = (long)state[0];
        for (int plane = 0; plane < 2 * normals.Length; plane++)
        {
            state.Slice(1 + (plane * tables.Order), tables.Order).CopyTo(Window(plane).Span);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private AlignedBuffer Window(int plane) => windows.Slice(plane * windowLength, windowLength);

    /// <summary>Draws the blocks up to the one that completes the interval of a time, which is in knots.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void DrawUpTo(double time)
    {
        for (long needed = 2 + ((long)time / BlockKnots); drawnBlocks < needed; drawnBlocks++)
        {
            for (int process = 0; process < normals.Length; process++)
            {
                AlignedBuffer i = Window(2 * process), q = Window((2 * process) + 1);
                normals[process].Fill(backend, drawnBlocks * BlockKnots, i.From(tables.Order), q.From(tables.Order));
                tables.Draw(backend, drawnBlocks, i.Span, q.Span, newKnots);
                Append(i.Span[..tables.Order], newKnots.Span[..BlockKnots]);
                Append(q.Span[..tables.Order], newKnots.Span.Slice(BlockKnots, BlockKnots));
            }

            hasPolynomials = false;
        }

        [MethodImpl(AggressiveInlining)]
        static void Append(Span<double> latest, ReadOnlySpan<double> block)
        {
            latest[BlockKnots..].CopyTo(latest);
            block.CopyTo(latest[^BlockKnots..]);
        }
    }

    /// <summary>
    /// Farrow's matrix times the knots about each interval of the latest block, with the lanes along the intervals.
    /// </summary>
    private readonly struct Polynomials(KnotProcesses owner) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            const int Used = BlockKnots + FarrowFilter.Knots - 1;
            for (int plane = 0; plane < 2 * owner.normals.Length; plane++)
            {
                Span<double> knots = owner.Window(plane).Span.Slice(owner.tables.Order - Used, Used);
                FoldedFarrow.Write(knots, owner.polynomials.From(plane * Terms * BlockKnots).As<V>(Terms * BlockKnots));
            }
        }
    }

    /// <summary>Evaluates the latest block's polynomials from one row on, and moves that row past the block.</summary>
    /// <remarks>
    /// The lanes lie along the rows. One load takes a term of as many intervals as there are lanes, and each lane picks its own.
    /// Lanes that lie beyond those intervals get a wrong value, which the next vector overwrites.
    /// </remarks>
    private readonly ref struct Horner(KnotProcesses owner, ReadOnlySpan<double> times, ref int next, AlignedBuffer planes)
        : IKernel
    {
        private const int OfPlane = Terms * BlockKnots;

        private readonly ReadOnlySpan<double> times = times;
        private readonly ref int next = ref next;

        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            ReadOnlySpan<double> ofRows = times;
            int planeCount = 2 * owner.normals.Length;
            int planeLength = planes.Length / planeCount;
            double start = (owner.drawnBlocks - 2) * BlockKnots;
            ref double terms = ref owner.polynomials.Span[0];
            ref double values = ref planes.Span[0];
            ref double firstTime = ref owner.times.Span[0];
            int row = next;
            while (row < ofRows.Length && ofRows[row] - start < BlockKnots)
            {
                // The loads are unchecked, so even a state with a wrong count of blocks must not lead before the first term.
                int firstInterval = Math.Max(0, double.ConvertToIntegerNative<int>(ofRows[row] - start));
                V time = Unaligned.Load<V, double>(ref firstTime, row) - start;
                V interval = V.Floor(time);
                V place = time - interval - 0.5;
                V picks = VectorMath.PicksOf(interval - firstInterval);
                for (int plane = 0; plane < planeCount; plane++)
                {
                    ref double own = ref Unsafe.Add(ref terms, (plane * OfPlane) + firstInterval);
                    Unaligned.Store(ref values, (plane * planeLength) + row, At(place, ref own, picks));
                }

                double limit = start + Math.Min(firstInterval + V.Count, BlockKnots);
                row = Math.Min(row + V.Count, ofRows.Length);
                while (ofRows[row - 1] >= limit)
                {
                    row--;
                }
            }

            next = row;
        }

        [MethodImpl(AggressiveInlining)]
        private static V At<V>(V place, ref double terms, V picks)
            where V : unmanaged, ILanes<V>
        {
            V sum = V.Fma(Term(ref terms, 7, picks), place, Term(ref terms, 6, picks));
            sum = V.Fma(sum, place, Term(ref terms, 5, picks));
            sum = V.Fma(sum, place, Term(ref terms, 4, picks));
            sum = V.Fma(sum, place, Term(ref terms, 3, picks));
            sum = V.Fma(sum, place, Term(ref terms, 2, picks));
            sum = V.Fma(sum, place, Term(ref terms, 1, picks));
            return V.Fma(sum, place, Term(ref terms, 0, picks));
        }

        [MethodImpl(AggressiveInlining)]
        private static V Term<V>(ref double terms, int power, V picks)
            where V : unmanaged, ILanes<V> => V.Permute(Unaligned.Load<V, double>(ref terms, power * BlockKnots), picks);
    }
}

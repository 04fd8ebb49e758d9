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

    /// <summary>Each row's place in its interval, and room for one block of knots.</summary>
    private readonly AlignedBuffer places, newKnots = new(4 * BlockKnots);

    /// <summary>The runs of rows that lie in one interval of the latest block.</summary>
    private readonly (int End, int Interval)[] runs = new (int, int)[BlockKnots];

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
        polynomials = new(2 * normals.Length * Terms * BlockKnots);
        places = new((tries * chunkSamples) + Backends.WidestLanes);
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
        Span<double> times = places.Span[..(samples * tries)];
        clock.WriteTimes(knotsPerPeriod, times);
        for (int first = 0; first < times.Length;)
        {
            DrawUpTo(times[first]);
            int count = FindRuns(times, first);
            if (!hasPolynomials)
            {
                backend.Run(new Polynomials(this));
                hasPolynomials = true;
            }

            backend.Run(new Horner(this, first, count, planes));
            first = runs[count - 1].End;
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
    /// Lists the runs from one row on that lie in the latest block, and turns their times into places from −½ to ½.
    /// </summary>
    /// <remarks>It has no branch on a run's end, since runs of two or three rows would be mispredicted.</remarks>
    [MethodImpl(Backends.HotLoop)]
    private int FindRuns(Span<double> times, int first)
    {
        double start = (drawnBlocks - 2) * BlockKnots;
        int run = -1;
        int before = -1;
        for (int row = first; row < times.Length && times[row] - start is < BlockKnots and var time; row++)
        {
            // Rounding can put a sample's last try a hair past the next sample.
            int interval = Math.Max(double.ConvertToIntegerNative<int>(time), Math.Max(0, before));
            run += interval != before ? 1 : 0;
            runs[run] = (row + 1, interval);
            times[row] = time - interval - 0.5;
            before = interval;
        }

        return run + 1;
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

    /// <summary>
    /// Evaluates the runs' polynomials. A run's last vector may spill into the next run, which then overwrites it.
    /// </summary>
    private readonly struct Horner(KnotProcesses owner, int firstRow, int count, AlignedBuffer planes) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            const int OfPlane = Terms * BlockKnots;
            int planeLength = planes.Length / (2 * owner.normals.Length);
            ReadOnlySpan<(int End, int Interval)> runs = owner.runs.AsSpan(0, count);
            ref double places = ref owner.places.Span[0];
            for (int process = 0; process < owner.normals.Length; process++)
            {
                ref double i = ref planes.Span[2 * process * planeLength];
                ref double q = ref Unsafe.Add(ref i, planeLength);
                ReadOnlySpan<double> terms = owner.polynomials.Span.Slice(2 * process * OfPlane, 2 * OfPlane);
                int row = firstRow;
                foreach (var (end, interval) in runs)
                {
                    ReadOnlySpan<double> own = terms.Slice(interval, (2 * OfPlane) - BlockKnots + 1);
                    for (; row < end; row += V.Count)
                    {
                        V place = Unaligned.Load<V, double>(ref places, row);
                        Unaligned.Store(ref i, row, At(place, own));
                        Unaligned.Store(ref q, row, At(place, own[OfPlane..]));
                    }

                    row = end;
                }
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static V At<V>(V place, ReadOnlySpan<double> terms)
            where V : unmanaged, ILanes<V>
        {
            V sum = V.Fma(terms[7 * BlockKnots], place, terms[6 * BlockKnots]);
            sum = V.Fma(sum, place, terms[5 * BlockKnots]);
            sum = V.Fma(sum, place, terms[4 * BlockKnots]);
            sum = V.Fma(sum, place, terms[3 * BlockKnots]);
            sum = V.Fma(sum, place, terms[2 * BlockKnots]);
            sum = V.Fma(sum, place, terms[BlockKnots]);
            return V.Fma(sum, place, terms[0]);
        }
    }
}

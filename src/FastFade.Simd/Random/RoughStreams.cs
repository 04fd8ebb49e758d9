using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>The streams of a block of paths in doubles, drawn as <see cref="RoughNormals"/>. No member allocates.</summary>
internal sealed class RoughStreams : INormalRows
{
    /// <summary>
    /// The second stage of a loop works this many iterations behind the first. Its input is then ready, so its instructions do
    /// not wait in the core's scheduler. A lag of 2 was 10% slower, and 8 no faster.
    /// </summary>
    public const int Lag = 6;

    private readonly Backend backend;
    private readonly AlignedBuffer room;

    /// <param name="paths">The paths: a multiple of twice the widest vector.</param>
    /// <param name="backend">The vector width, which is not the scalar one.</param>
    /// <param name="maxRows">The most rows that it draws into its own room.</param>
    public RoughStreams(int paths, Backend backend, int maxRows = 0)
    {
        room = new(maxRows * paths / 2);
        this.backend = backend;
        Words = new(paths, backend);
        HasNoOutlier = new(paths / 2);
        PathOfLane = new int[paths];
        backend.RunMixed(new Ordering(PathOfLane));
    }

    public RandomStreams Words { get; }

    /// <summary>For each lane, a mask that is set while none of its normals has been an outlier.</summary>
    public AlignedBuffer HasNoOutlier { get; }

    /// <summary>The place in the block of the path that each float stands for.</summary>
    public int[] PathOfLane { get; }

    public Precision Precision => Precision.Single;

    public void Seed(ulong seed, PathSet firstPath)
    {
        Words.Seed(seed, firstPath, PathOfLane.Length);
        HasNoOutlier.Span.Fill(BitConverter.UInt64BitsToDouble(ulong.MaxValue));
    }

    /// <summary>The rows are laid out as those of <see cref="RandomStreams.DrawRows"/>.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void DrawRows(AlignedBuffer rows)
    {
        int half = rows.Length / 2;
        backend.RunMixed(new Drawing(this, rows.Slice(0, half), rows.From(half)));
    }

    /// <summary>Draws such rows into room of its own, where they are valid until the next call.</summary>
    [MethodImpl(Backends.HotLoop)]
    public AlignedBuffer DrawRows(int count)
    {
        AlignedBuffer rows = room.Slice(0, count * HasNoOutlier.Length);
        DrawRows(rows);
        return rows;
    }

    /// <summary>Passes over some words of every stream.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Skip(int words) => backend.Run(new Skipping(Words, words));

    /// <summary>Draws the words of one vector of floats, as far as what <see cref="RoughNormals.Pair"/> takes.</summary>
    /// <param name="vector">The vector's place in a row.</param>
    /// <param name="logarithms">Receives −log₂ U of each word.</param>
    /// <param name="lows">Receives the low half of each word.</param>
    /// <param name="stride">The distance from one word's place to the next.</param>
    [MethodImpl(Backends.HotLoop)]
    public void DrawWords<V, F>(int vector, Span<F> logarithms, Span<F> lows, int stride)
        where V : unmanaged, ILanes<V>
        where F : unmanaged, ILanes<F>, IHalfLanes<F>
    {
        Span<Xoshiro<V>> streams = Words.As<V>().Slice(2 * vector, 2);
        ref F hasNoOutlier = ref HasNoOutlier.As<F>(HasNoOutlier.Length)[vector];
        lows = lows[..logarithms.Length];
        Xoshiro<V> one = streams[0];
        Xoshiro<V> other = streams[1];
        F min = RoughNormals.UniformSteps / 2;
        F max = min;
        for (int at = 0, behind = -Lag * stride; behind < logarithms.Length; at += stride, behind += stride)
        {
            if ((uint)at < (uint)logarithms.Length)
            {
                RoughNormals.Split(one.Next(), other.Next(), out F high, out lows[at]);
                F uniform = RoughNormals.Uniform(high);
                min = F.Min(min, uniform);
                max = F.Max(max, uniform);
                logarithms[at] = uniform;
            }

            if ((uint)behind < (uint)logarithms.Length)
            {
                logarithms[behind] = RoughNormals.MinusLog2(logarithms[behind]);
            }
        }

        streams[0] = one;
        streams[1] = other;
        hasNoOutlier &= RoughNormals.HasNoOutlier(min, max);
    }

    private readonly struct Ordering(int[] pathOfLane) : IMixedKernel
    {
        public void Run<V, F>()
            where V : unmanaged, ILanes<V>
            where F : unmanaged, ILanes<F>, IHalfLanes<F>
        {
            RoughNormals.Split(V.Indices, V.AddBits(V.Indices, V.FromBits((ulong)V.Count)), out F _, out F places);
            for (int lane = 0; lane < pathOfLane.Length; lane++)
            {
                int within = lane % F.Count;
                pathOfLane[lane] = lane - within + Unsafe.Add(ref Unsafe.As<F, int>(ref places), within);
            }
        }
    }

    private readonly struct Drawing(RoughStreams owner, AlignedBuffer first, AlignedBuffer second) : IMixedKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V, F>()
            where V : unmanaged, ILanes<V>
            where F : unmanaged, ILanes<F>, IHalfLanes<F>
        {
            Span<F> x = first.As<F>(first.Length);
            Span<F> y = second.As<F>(first.Length)[..x.Length];
            int perRow = VectorMath.VectorsIn<F>(owner.HasNoOutlier.Length);
            for (int vector = 0; vector < Math.Min(perRow, x.Length); vector++)
            {
                owner.DrawWords<V, F>(vector, x[vector..], y[vector..], stride: perRow);
            }

            for (int n = 0; n < x.Length; n++)
            {
                RoughNormals.Pair(x[n], y[n], out x[n], out y[n]);
            }
        }
    }

    private readonly struct Skipping(RandomStreams streams, int words) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            foreach (ref Xoshiro<V> stream in streams.As<V>())
            {
                Xoshiro<V> moving = stream;
                for (int word = 0; word < words; word++)
                {
                    moving.Next();
                }

                stream = moving;
            }
        }
    }
}

using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>The streams of a block of paths in doubles, drawn as <see cref="RoughNormals"/>. No member allocates.</summary>
internal sealed class RoughStreams : INormalRows
{
    private readonly Backend backend;

    /// <param name="paths">The paths: a multiple of twice the widest vector.</param>
    /// <param name="backend">The vector width, which is not the scalar one.</param>
    public RoughStreams(int paths, Backend backend)
    {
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
        backend.RunMixed(new Radii(this, rows.Slice(0, half), rows.From(half)));
        backend.RunMixed(new Points(rows.Slice(0, half), rows.From(half)));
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

    private readonly struct Radii(RoughStreams owner, AlignedBuffer radii, AlignedBuffer lows) : IMixedKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V, F>()
            where V : unmanaged, ILanes<V>
            where F : unmanaged, ILanes<F>, IHalfLanes<F>
        {
            Span<Xoshiro<V>> streams = owner.Words.As<V>();
            Span<F> hasNoOutlier = owner.HasNoOutlier.As<F>(owner.HasNoOutlier.Length);
            Span<F> radius = radii.As<F>(radii.Length);
            Span<F> low = lows.As<F>(radii.Length)[..radius.Length];
            for (int n = 0; n < hasNoOutlier.Length; n++)
            {
                Xoshiro<V> one = streams[2 * n];
                Xoshiro<V> other = streams[(2 * n) + 1];
                F min = 0.5;
                F max = 0.5;
                for (int at = n; at < radius.Length; at += hasNoOutlier.Length)
                {
                    RoughNormals.Split(one.Next(), other.Next(), out F high, out low[at]);
                    F uniform = radius[at] = RoughNormals.Uniform(high);
                    min = F.Min(min, uniform);
                    max = F.Max(max, uniform);
                }

                streams[2 * n] = one;
                streams[(2 * n) + 1] = other;
                hasNoOutlier[n] &= RoughNormals.HasNoOutlier(min, max);
            }

            foreach (ref F each in radius)
            {
                each = RoughNormals.SquaredRadius(each);
            }
        }
    }

    private readonly struct Points(AlignedBuffer first, AlignedBuffer second) : IMixedKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V, F>()
            where V : unmanaged, ILanes<V>
            where F : unmanaged, ILanes<F>, IHalfLanes<F>
        {
            Span<F> x = first.As<F>(first.Length);
            Span<F> y = second.As<F>(first.Length)[..x.Length];
            for (int n = 0; n < x.Length; n++)
            {
                RoughNormals.Direction(y[n], out F cos, out F sin);
                F radius = F.Sqrt(x[n]);
                x[n] = radius * cos;
                y[n] = radius * sin;
            }
        }
    }
}

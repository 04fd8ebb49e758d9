using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>One random stream for each path of a block. A stream depends on the seed and the path's index alone.</summary>
/// <remarks>
/// In single precision each stream is split: the low halves of its words drive one path, and the high the next.
/// </remarks>
internal sealed class RandomStreams(int capacity, Backend backend, Precision precision = Precision.Double)
{
    /// <summary>Rises with each release that changes the numbers which a seed gives.</summary>
    public const int Version = 1;

    private const int StateWords = 4;

    private readonly AlignedBuffer states = new(StateWords * Backends.Padded(capacity));

    /// <summary>The streams in use, padded to whole vectors.</summary>
    public int Count { get; private set; }

    /// <summary>Moves to the start of the streams of <paramref name="count"/> consecutive paths.</summary>
    public void Seed(ulong seed, long firstPath, int count)
    {
        Count = Backends.Padded(count);
        backend.Run(new Seeding(this, seed, firstPath));
    }

    /// <summary>Draws two independent standard normals for each path.</summary>
    /// <remarks>Two short loops overlap more iterations than one long one, whose chain of latencies stalls the core.</remarks>
    [MethodImpl(Backends.HotLoop)]
    public void DrawNormals(AlignedBuffer first, AlignedBuffer second)
    {
        backend.Run(precision, new Radii(this, first, second));
        backend.Run(precision, new Points(first, second, Count));
    }

    /// <summary>Fills an even number of rows, each with a standard normal for every path. It takes doubles only.</summary>
    /// <remarks>The first half of the rows has the first of each pair, so that both loops run on through all the pairs.</remarks>
    [MethodImpl(Backends.HotLoop)]
    public void DrawRows(AlignedBuffer rows)
    {
        int half = rows.Length / 2;
        backend.Run(new RowsOfRadii(this, rows.Slice(0, half), rows.From(half)));
        backend.Run(new Points(rows, rows.From(half), half));
    }

    [MethodImpl(AggressiveInlining)]
    public Span<Xoshiro<V>> As<V>()
        where V : unmanaged, ILanes<V> => states.As<Xoshiro<V>>(StateWords * Count);

    /// <summary>Word j of a state is Mix(key j of the seed XOR hash of the path), so no two seeds share a stream.</summary>
    private readonly struct Seeding(RandomStreams owner, ulong seed, long firstPath) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<Xoshiro<V>> streams = owner.As<V>();
            V k0 = V.FromBits(SplitMix.Output(seed, 0));
            V k1 = V.FromBits(SplitMix.Output(seed, 1));
            V k2 = V.FromBits(SplitMix.Output(seed, 2));
            V k3 = V.FromBits(SplitMix.Output(seed, 3));
            V path = V.AddBits(V.FromBits((ulong)firstPath), V.Indices);
            for (int i = 0; i < streams.Length; i++)
            {
                V hash = SplitMix.Output(default, path);
                streams[i] = new(
                    SplitMix.Mix(k0 ^ hash), SplitMix.Mix(k1 ^ hash), SplitMix.Mix(k2 ^ hash), SplitMix.Mix(k3 ^ hash));
                path = V.AddBits(path, V.FromBits((ulong)V.Count));
            }
        }
    }

    private readonly struct Radii(RandomStreams owner, AlignedBuffer radii, AlignedBuffer words) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<Xoshiro<V>> streams = owner.As<V>();
            Span<V> radius = radii.As<V>(owner.Count);
            Span<V> word = words.As<V>(owner.Count);
            for (int i = 0; i < streams.Length; i++)
            {
                Xoshiro<V> stream = streams[i];
                V bits = stream.Next();
                word[i] = bits;
                radius[i] = BoxMuller.Radius(bits);
                streams[i] = stream;
            }
        }
    }

    /// <summary>The same for many rows. The words have a loop of their own, since each waits for the one before.</summary>
    private readonly struct RowsOfRadii(RandomStreams owner, AlignedBuffer radii, AlignedBuffer words) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<Xoshiro<V>> streams = owner.As<V>();
            Span<V> word = words.As<V>(words.Length);
            Span<V> radius = radii.As<V>(words.Length)[..word.Length];
            for (int i = 0; i < streams.Length; i++)
            {
                Xoshiro<V> stream = streams[i];
                for (int at = i; at < word.Length; at += streams.Length)
                {
                    word[at] = stream.Next();
                }

                streams[i] = stream;
            }

            for (int at = 0; at < word.Length; at++)
            {
                radius[at] = BoxMuller.Radius(word[at]);
            }
        }
    }

    /// <summary>Turns radii and the words they came from into pairs of normals, in place.</summary>
    private readonly struct Points(AlignedBuffer first, AlignedBuffer second, int count) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> x = first.As<V>(count);
            Span<V> y = second.As<V>(count);
            for (int i = 0; i < x.Length; i++)
            {
                BoxMuller.Direction(y[i], out V cos, out V sin);
                y[i] = x[i] * sin;
                x[i] *= cos;
            }
        }
    }
}

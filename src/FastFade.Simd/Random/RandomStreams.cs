using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>One random stream for each path of a block. A stream depends on the seed and the path's index alone.</summary>
/// <remarks>In single precision the low halves of a stream's words drive one path, and the high halves the next.</remarks>
internal sealed class RandomStreams(int capacity, Backend backend, Precision precision = Precision.Double) : INormalRows
{
    /// <summary>Rises with each release that changes the numbers which a seed gives.</summary>
    public const int Version = 1;

    private const int StateWords = 4;

    private readonly AlignedBuffer states = new(StateWords * Backends.Padded(capacity));

    /// <summary>The streams in use, padded to whole vectors.</summary>
    public int Count { get; private set; }

    public Precision Precision => precision;

    /// <summary>Turns a row of words, which is the second, into two rows of standard normals.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void WordsToNormals(Backend backend, Precision precision, AlignedBuffer first, AlignedBuffer second)
    {
        backend.Run(precision, new SquaredRadii(second, first));
        backend.Run(precision, new Points(first, second));
    }

    /// <summary>Moves to the start of the streams of <paramref name="count"/> paths.</summary>
    public void Seed(ulong seed, PathSet firstPath, int count)
    {
        Count = Backends.Padded(count);
        backend.Run(new Seeding(this, seed, firstPath));
    }

    /// <summary>Draws two independent standard normals for each path.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void DrawNormals(AlignedBuffer first, AlignedBuffer second) => Draw(first.Slice(0, Count), second.Slice(0, Count));

    /// <summary>Fills an even number of rows, each with a standard normal for every path.</summary>
    /// <remarks>The first half of the rows has the first of each pair, so that each loop runs on through all the pairs.</remarks>
    [MethodImpl(Backends.HotLoop)]
    public void DrawRows(AlignedBuffer rows) => Draw(rows.Slice(0, rows.Length / 2), rows.From(rows.Length / 2));

    /// <summary>Fills some rows of doubles, each with a uniform number strictly between 0 and 1 for every path.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void DrawUniforms(AlignedBuffer rows)
    {
        backend.Run(new Words(this, rows));
        backend.Run(new Midpoints(rows));
    }

    [MethodImpl(AggressiveInlining)]
    public Span<Xoshiro<V>> As<V>()
        where V : unmanaged, ILanes<V> => states.As<Xoshiro<V>>(StateWords * Count);

    /// <summary>The core overlaps the iterations of three short loops, where one long dependency chain would stall it.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Draw(AlignedBuffer first, AlignedBuffer second)
    {
        backend.Run(precision, new Words(this, second));
        WordsToNormals(backend, precision, first, second);
    }

    /// <summary>Word j of a state is Mix(key j of the seed XOR hash of the path), so no two seeds share a stream.</summary>
    private readonly struct Seeding(RandomStreams owner, ulong seed, PathSet paths) : IKernel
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
            V first = V.FromBits((ulong)paths.First);
            Span<V> picked = paths.Offsets is { } offsets ? offsets.As<V>(owner.Count) : [];
            V consecutive = V.Indices;
            for (int i = 0; i < streams.Length; i++)
            {
                V hash = SplitMix.Output(default, V.AddBits(first, picked.IsEmpty ? consecutive : picked[i]));
                streams[i] = new(
                    SplitMix.Mix(k0 ^ hash), SplitMix.Mix(k1 ^ hash), SplitMix.Mix(k2 ^ hash), SplitMix.Mix(k3 ^ hash));
                consecutive = V.AddBits(consecutive, V.FromBits((ulong)V.Count));
            }
        }
    }

    /// <summary>Fills some rows with each stream's next words.</summary>
    private readonly struct Words(RandomStreams owner, AlignedBuffer words) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<Xoshiro<V>> streams = owner.As<V>();
            Span<V> word = words.As<V>(words.Length);
            for (int i = 0; i < streams.Length; i++)
            {
                Xoshiro<V> stream = streams[i];
                for (int at = i; (uint)at < (uint)word.Length; at += streams.Length)
                {
                    word[at] = stream.Next();
                }

                streams[i] = stream;
            }
        }
    }

    /// <summary>Turns words into uniform numbers, each half a step below a point of the grid that ends at 1.</summary>
    private readonly struct Midpoints(AlignedBuffer words) : IKernel
    {
        private const double HalfStep = 1.0 / (1L << 53);

        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            foreach (ref V word in words.As<V>(words.Length))
            {
                word = BoxMuller.Uniform(word) - HalfStep;
            }
        }
    }

    private readonly struct SquaredRadii(AlignedBuffer words, AlignedBuffer squares) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> word = words.As<V>(words.Length);
            Span<V> square = squares.As<V>(words.Length)[..word.Length];
            for (int at = 0; at < word.Length; at++)
            {
                square[at] = BoxMuller.SquaredRadius(word[at]);
            }
        }
    }

    /// <summary>Turns squared radii and the words they came from into pairs of normals, in place.</summary>
    private readonly struct Points(AlignedBuffer first, AlignedBuffer second) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> x = first.As<V>(first.Length);
            Span<V> y = second.As<V>(first.Length)[..x.Length];
            for (int i = 0; i < x.Length; i++)
            {
                V radius = V.Sqrt(x[i]);
                BoxMuller.Direction(y[i], out V cos, out V sin);
                x[i] = radius * cos;
                y[i] = radius * sin;
            }
        }
    }
}

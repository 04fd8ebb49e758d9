using System.Numerics;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>
/// Turns one standard normal for each path into a unit-scale gamma variate, in place (Marsaglia and Tsang, 2000).
/// A path whose proposal is rejected draws again from its own stream, so no path's numbers depend on its neighbours or on the
/// width. The few such paths are first packed into whole vectors.
/// </summary>
/// <param name="random">The paths' streams.</param>
/// <param name="values">The normals, and then the variates.</param>
/// <param name="scratch">Room for twice as many values.</param>
/// <param name="shape">The gamma distribution's shape.</param>
internal readonly struct GammaKernel(RandomStreams random, AlignedBuffer values, AlignedBuffer scratch, double shape) : IKernel
{
    /// <summary>
    /// Bounds the full acceptance test's rounding error, relative to d plus the largest x², by 256 ulp. Its terms have under 16
    /// ulp in all, and each is below a few times that sum wherever the quick test accepts.
    /// </summary>
    private const double DoubleRounding = 5.7e-14, SingleRounding = 3.1e-5, LargestSquare = 73;

    /// <summary>The lanes whose doubts are the bits of one word.</summary>
    private const int Group = 64;

    /// <summary>The vectors that are packed at a time. With AVX-512 they nearly always hold a whole block's doubts.</summary>
    private const int Packs = 2;

    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        Span<Xoshiro<V>> streams = random.As<V>();
        Span<V> value = values.As<V>(random.Count);
        if (shape == 0)
        {
            value.Clear();
            return;
        }

        // The method needs a shape of at least 1. Below it, Gamma(a) = Gamma(a + 1) · U^(1/a).
        double d = (shape < 1 ? shape + 1 : shape) - (1.0 / 3);
        double c = 1 / Math.Sqrt(9 * d);
        Span<V> words = scratch.As<V>(random.Count);
        Span<ulong> doubts = scratch.From(random.Count).As<ulong>(Backends.Padded(value.Length * V.Count, Group) / Group);
        Screen(streams, value, words, doubts, d, c);
        DecideAll(streams, value, words, doubts, d, c);
        if (shape < 1)
        {
            LowerShape(streams, value, 1 / shape);
        }
    }

    /// <summary>Accepts most proposals with no logarithm, and marks the others, which keep their normals.</summary>
    /// <remarks>
    /// With t = cx, the test's bound is at least −¾·d·t⁴ / min(1, 1 + t), and ln U is at most U − 1. Between those two lie
    /// only about a tenth more than the proposals that really fail.
    /// </remarks>
    [MethodImpl(Backends.HotLoop)]
    private static void Screen<V>(Span<Xoshiro<V>> streams, Span<V> values, Span<V> words, Span<ulong> doubts, double d, double c)
        where V : unmanaged, ILanes<V>
    {
        // The full test is itself rounded, so the short one must clear it by more than that.
        V margin = (V.IsSingle ? SingleRounding : DoubleRounding) * (d + LargestSquare);
        V ofFourth = 0.75 * d * (c * c) * (c * c);
        V scale = d;
        V slope = c;
        values = values[..streams.Length];
        words = words[..streams.Length];
        int i = 0;
        foreach (ref ulong group in doubts)
        {
            ulong inDoubt = 0;
            for (int lane = 0; lane < Group && (uint)i < (uint)streams.Length; lane += V.Count, i++)
            {
                V bits = words[i] = streams[i].Next();
                V x = values[i];
                V root = V.Fma(slope, x, 1.0);
                V square = x * x;
                V shortfall = V.Fma(ofFourth, square * square, margin);
                V room = ((V)1.0 - BoxMuller.Uniform(bits)) * V.Min(root, 1.0);

                // A difference has the sign of the comparison. Where the two are equal, the margin still covers the rounding.
                V spare = room - shortfall;
                values[i] = V.SelectBySign(spare, x, scale * (root * root * root));
                inDoubt |= (ulong)V.Signs(spare) << lane;
            }

            group = inDoubt;
        }
    }

    /// <summary>Packs the marked lanes into vectors, and finishes their variates.</summary>
    [MethodImpl(Backends.HotLoop)]
    private static void DecideAll<V>(
        Span<Xoshiro<V>> streams, Span<V> values, Span<V> words, Span<ulong> doubts, double d, double c)
        where V : unmanaged, ILanes<V>
    {
        Span<Packed<V>> packs = stackalloc Packed<V>[Packs];
        Span<int> sources = stackalloc int[Packs * V.Count];
        int count = 0;
        for (int group = 0; group < doubts.Length; group++)
        {
            for (ulong bits = doubts[group]; bits != 0; bits &= bits - 1)
            {
                int source = sources[count] = (group * Group) + BitOperations.TrailingZeroCount(bits);
                var (vector, lane) = Math.DivRem((uint)source, (uint)V.Count);
                var (pack, place) = Math.DivRem((uint)count, (uint)V.Count);
                ref Packed<V> packed = ref packs[(int)pack];
                VectorMath.CopyLane(ref values[(int)vector], lane, ref packed.Value, place);
                VectorMath.CopyLane(ref words[(int)vector], lane, ref packed.Word, place);
                Xoshiro<V>.CopyLane(ref streams[(int)vector], lane, ref packed.Stream, place);
                if (++count == sources.Length)
                {
                    Finish(packs, sources, streams, values, d, c);
                    count = 0;
                }
            }
        }

        Finish(packs, sources[..count], streams, values, d, c);
    }

    /// <summary>Takes packed proposals through the full test and any retries, and puts the results back.</summary>
    [MethodImpl(Backends.HotLoop)]
    private static void Finish<V>(
        Span<Packed<V>> packs, ReadOnlySpan<int> sources, Span<Xoshiro<V>> streams, Span<V> values, double d, double c)
        where V : unmanaged, ILanes<V>
    {
        for (int pack = 0; pack * V.Count < sources.Length; pack++)
        {
            ref Packed<V> packed = ref packs[pack];
            V isUsed = V.Less(VectorMath.LaneNumbers<V>(), sources.Length - (pack * V.Count));
            V accepted = Propose(packed.Value, packed.Word, d, c, out packed.Value);
            Retry(ref packed.Stream, ref packed.Value, isUsed & Not(accepted), d, c);
        }

        for (int n = 0; n < sources.Length; n++)
        {
            var (vector, lane) = Math.DivRem((uint)sources[n], (uint)V.Count);
            var (pack, place) = Math.DivRem((uint)n, (uint)V.Count);
            VectorMath.CopyLane(ref packs[(int)pack].Value, place, ref values[(int)vector], lane);
            Xoshiro<V>.CopyLane(ref packs[(int)pack].Stream, place, ref streams[(int)vector], lane);
        }
    }

    /// <summary>Makes the proposal d(1 + cx)³, and returns the mask of the lanes that accept it.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Propose<V>(V x, V bits, V d, V c, out V proposal)
        where V : unmanaged, ILanes<V>
    {
        V root = V.Fma(c, x, 1.0);
        V cube = root * root * root;
        V bound = V.Fma(x * 0.5, x, d * ((V)1.0 - cube + VectorMath.Log(cube)));
        proposal = d * cube;
        return V.Less(0.0, cube) & V.Less(VectorMath.Log(BoxMuller.Uniform(bits)), bound);
    }

    [MethodImpl(Backends.HotLoop)]
    private static void Retry<V>(ref Xoshiro<V> stream, ref V value, V waiting, double d, double c)
        where V : unmanaged, ILanes<V>
    {
        while (V.Any(waiting))
        {
            Xoshiro<V> ahead = stream;
            V accepted = Propose(Normal(ahead.Next()), ahead.Next(), d, c, out V proposal);
            stream.Follow(ahead, waiting);
            value = V.Select(waiting, proposal, value);
            waiting &= Not(accepted);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private static V Normal<V>(V word)
        where V : unmanaged, ILanes<V>
    {
        BoxMuller.Direction(word, out V x, out _);
        return x * V.Sqrt(BoxMuller.SquaredRadius(word));
    }

    [MethodImpl(Backends.HotLoop)]
    private static void LowerShape<V>(Span<Xoshiro<V>> streams, Span<V> value, double exponent)
        where V : unmanaged, ILanes<V>
    {
        for (int i = 0; i < streams.Length; i++)
        {
            value[i] *= VectorMath.Exp(VectorMath.Log(BoxMuller.Uniform(streams[i].Next())) * exponent);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Not<V>(V mask)
        where V : unmanaged, ILanes<V> => mask ^ V.FromBits(ulong.MaxValue);

    private struct Packed<V>
        where V : unmanaged, ILanes<V>
    {
        public V Value, Word;
        public Xoshiro<V> Stream;
    }
}

using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>
/// Turns one standard normal for each path into a unit-scale gamma variate, in place (Marsaglia and Tsang, 2000).
/// A path whose proposal is rejected draws again from its own stream while the other lanes wait, so no path's
/// numbers depend on its neighbours or on the width.
/// </summary>
internal readonly struct GammaKernel(RandomStreams random, AlignedBuffer values, double shape) : IKernel
{
    /// <summary>
    /// Bounds the full acceptance test's rounding error, relative to d plus the largest x², by 256 ulp. Its terms have under 16
    /// ulp in all, and each is below a few times that sum wherever the quick test accepts.
    /// </summary>
    private const double DoubleRounding = 5.7e-14, SingleRounding = 3.1e-5, LargestSquare = 73;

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
        Screen(streams, value, d, c);
        if (shape < 1)
        {
            LowerShape(streams, value, 1 / shape);
        }
    }

    /// <summary>Accepts most proposals with no logarithm, and hands the others to the full test.</summary>
    /// <remarks>
    /// With t = cx, the test's bound is at least −¾·d·t⁴ / min(1, 1 + t), and ln U is at most U − 1. Between those two lie
    /// only about a tenth more than the proposals that really fail.
    /// </remarks>
    [MethodImpl(Backends.HotLoop)]
    private static void Screen<V>(Span<Xoshiro<V>> streams, Span<V> values, double d, double c)
        where V : unmanaged, ILanes<V>
    {
        // The full test is itself rounded, so the short one must clear it by more than that.
        V margin = (V.IsSingle ? SingleRounding : DoubleRounding) * (d + LargestSquare);
        V ofFourth = 0.75 * d * (c * c) * (c * c);
        V scale = d;
        V slope = c;
        values = values[..streams.Length];
        for (int i = 0; i < streams.Length; i++)
        {
            V bits = streams[i].Next();
            V x = values[i];
            V root = V.Fma(slope, x, 1.0);
            V square = x * x;
            V shortfall = V.Fma(ofFourth, square * square, margin);
            V room = ((V)1.0 - BoxMuller.Uniform(bits)) * V.Min(root, 1.0);
            values[i] = scale * (root * root * root);
            if (V.Any(Not(V.Less(shortfall, room))))
            {
                Decide(ref streams[i], ref values[i], x, bits, d, c);
            }
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private static void Decide<V>(ref Xoshiro<V> stream, ref V value, V x, V bits, double d, double c)
        where V : unmanaged, ILanes<V>
    {
        V accepted = Propose(x, bits, d, c, out value);
        if (V.Any(Not(accepted)))
        {
            Retry(ref stream, ref value, Not(accepted), d, c);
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
        do
        {
            Xoshiro<V> ahead = stream;
            V accepted = Propose(Normal(ahead.Next()), ahead.Next(), d, c, out V proposal);
            stream.Follow(ahead, waiting);
            value = V.Select(waiting, proposal, value);
            waiting &= Not(accepted);
        }
        while (V.Any(waiting));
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
}

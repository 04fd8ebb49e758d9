using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>
/// Turns one standard normal for each path into a unit-scale gamma variate, in place (Marsaglia and Tsang, 2000).
/// A path whose proposal is rejected draws again from its own stream while the other lanes wait, so no path's
/// numbers depend on its neighbours or on the width.
/// </summary>
internal readonly struct GammaKernel(RandomStreams random, AlignedBuffer values, double shape) : IKernel
{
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
        for (int i = 0; i < streams.Length; i++)
        {
            V accepted = Propose(value[i], streams[i].Next(), d, c, out value[i]);
            if (V.Any(Not(accepted)))
            {
                Retry(ref streams[i], ref value[i], Not(accepted), d, c);
            }
        }

        if (shape < 1)
        {
            LowerShape(streams, value, 1 / shape);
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
        return x * BoxMuller.Radius(word);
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

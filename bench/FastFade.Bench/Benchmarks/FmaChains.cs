using System.Runtime.CompilerServices;
using FastFade.Simd.Lanes;

namespace FastFade.Bench.Benchmarks;

/// <summary>Nothing but multiply-adds, in twelve independent chains: enough to fill two pipes of any latency up to six.</summary>
internal readonly struct FmaChains(AlignedBuffer result, int products) : IKernel
{
    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        Span<V> values = result.As<V>(result.Length);
        V x = values[1], a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, i = 9, j = 10, k = 11, l = 12;
        for (int left = products / (12 * V.Count); left > 0; left--)
        {
            (a, b, c, d) = (V.Fma(x, x, a), V.Fma(x, x, b), V.Fma(x, x, c), V.Fma(x, x, d));
            (e, f, g, h) = (V.Fma(x, x, e), V.Fma(x, x, f), V.Fma(x, x, g), V.Fma(x, x, h));
            (i, j, k, l) = (V.Fma(x, x, i), V.Fma(x, x, j), V.Fma(x, x, k), V.Fma(x, x, l));
        }

        values[0] = a + b + c + d + e + f + g + h + i + j + k + l;
    }
}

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
        V x = values[1];
        V a = 1;
        V b = 2;
        V c = 3;
        V d = 4;
        V e = 5;
        V f = 6;
        V g = 7;
        V h = 8;
        V i = 9;
        V j = 10;
        V k = 11;
        V l = 12;
        for (int left = products / (12 * V.Count); left > 0; left--)
        {
            a = V.Fma(x, x, a);
            b = V.Fma(x, x, b);
            c = V.Fma(x, x, c);
            d = V.Fma(x, x, d);
            e = V.Fma(x, x, e);
            f = V.Fma(x, x, f);
            g = V.Fma(x, x, g);
            h = V.Fma(x, x, h);
            i = V.Fma(x, x, i);
            j = V.Fma(x, x, j);
            k = V.Fma(x, x, k);
            l = V.Fma(x, x, l);
        }

        values[0] = a + b + c + d + e + f + g + h + i + j + k + l;
    }
}

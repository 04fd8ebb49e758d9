using System.Numerics;
using System.Runtime.InteropServices;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Renewal;

/// <summary>An array that depends on the lag, and its Laplace transform. Threads can share it.</summary>
/// <param name="rule">The lags.</param>
/// <param name="values">The array at each of those.</param>
/// <param name="limit">The array at all later lags.</param>
/// <param name="backend">The vector width.</param>
internal sealed class LagSeries(LagRule rule, double[][] values, double[] limit, Backend backend)
{
    /// <summary>The array at the first lag.</summary>
    public double[] First => values[0];

    /// <summary>The series of some function of each array.</summary>
    public LagSeries Select(Func<double[], double[]> map) => new(rule, Array.ConvertAll(values, map.Invoke), map(limit), backend);

    /// <summary>The transform of the first entries.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Complex[] Transform(Complex s, int length)
    {
        Complex[] weights = rule.Weights(s);
        double[] real = new double[length];
        double[] imaginary = new double[length];
        for (int lag = 0; lag < values.Length; lag++)
        {
            backend.Run(new AddScaled(weights[lag], values[lag], real, imaginary));
        }

        backend.Run(new AddScaled(rule.Beyond(s), limit, real, imaginary));
        var sums = new Complex[length];
        for (int n = 0; n < length; n++)
        {
            sums[n] = new(real[n], imaginary[n]);
        }

        return sums;
    }

    private readonly struct AddScaled(Complex weight, double[] values, double[] real, double[] imaginary) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> terms = MemoryMarshal.Cast<double, V>(values.AsSpan(0, real.Length));
            Span<V> realSums = MemoryMarshal.Cast<double, V>(real.AsSpan());
            Span<V> imaginarySums = MemoryMarshal.Cast<double, V>(imaginary.AsSpan());
            V realWeight = weight.Real;
            V imaginaryWeight = weight.Imaginary;
            for (int n = 0; n < terms.Length; n++)
            {
                realSums[n] = V.Fma(terms[n], realWeight, realSums[n]);
                imaginarySums[n] = V.Fma(terms[n], imaginaryWeight, imaginarySums[n]);
            }

            for (int n = terms.Length * V.Count; n < real.Length; n++)
            {
                real[n] = Math.FusedMultiplyAdd(values[n], weight.Real, real[n]);
                imaginary[n] = Math.FusedMultiplyAdd(values[n], weight.Imaginary, imaginary[n]);
            }
        }
    }
}

using FastFade.Simd.Lanes;

namespace FastFade.Estimators.RareEvents.Controls;

/// <summary>
/// Changes a step's noise as it was steered, and adds the exact likelihood ratio to each log-weight. The stepper then
/// moves on that noise as on any other, so the weights are right for every scheme.
/// </summary>
/// <param name="weighted">The paths, with their noise drawn.</param>
/// <param name="gammaShape">
/// The shape of the second noise where it is a gamma variate, which stands for that many half squares.
/// </param>
internal readonly struct ChangeOfMeasure(WeightedPaths weighted, double? gammaShape) : IKernel
{
    /// <summary>A much wider step would waste its paths, and the guide's curvature is too rough to ask for one.</summary>
    private const double MaxVariance = 1.5;

    /// <summary>Keeps two equal eigenvalues from dividing 0 by 0.</summary>
    private const double Tiny = 1e-200;

    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        int count = weighted.Block.Count;
        NoiseAdjustment adjustment = weighted.Adjustment;
        Span<V> first = weighted.Block.Noise[0].As<V>(count);
        Span<V> second = weighted.Block.Noise[1].As<V>(count);
        Span<V> shift1 = adjustment.FirstShift.As<V>(count);
        Span<V> shift2 = adjustment.SecondShift.As<V>(count);
        Span<V> change11 = adjustment.FirstVarianceChange.As<V>(count);
        Span<V> change12 = adjustment.CovarianceChange.As<V>(count);
        Span<V> change22 = adjustment.SecondVarianceChange.As<V>(count);
        Span<V> logWeight = weighted.LogWeight.As<V>(count);
        bool isGamma = gammaShape is not null;
        V dimensions = 2 * (gammaShape ?? 0);
        V min = adjustment.MinVariance;
        for (int n = 0; n < first.Length; n++)
        {
            var (a11, a12, a22) = Root(change11[n], change12[n], change22[n], min);
            V x = first[n];
            V y = second[n];
            V movedX = V.Fma(a11, x, V.Fma(a12, y, shift1[n]));
            V change = (x - movedX) * (x + movedX) * 0.5;
            if (isGamma)
            {
                second[n] = a22 * a22 * y;
                change += V.Fma(dimensions, VectorMath.Log(a22), VectorMath.Log(a11)) + (y - second[n]);
            }
            else
            {
                V movedY = V.Fma(a22, y, V.Fma(a12, x, shift2[n]));
                second[n] = movedY;
                change += V.Fma((y - movedY) * 0.5, y + movedY, VectorMath.Log((a11 * a22) - (a12 * a12)));
            }

            first[n] = movedX;
            logWeight[n] += change;
        }
    }

    /// <summary>The symmetric square root of I + B, with its eigenvalues held within their bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (V, V, V) Root<V>(V b11, V b12, V b22, V min)
        where V : unmanaged, ILanes<V>
    {
        V mean = V.Fma(b11 + b22, 0.5, 1.0);
        V half = (b11 - b22) * 0.5;
        V radius = V.Sqrt(V.Fma(half, half, V.Fma(b12, b12, Tiny)));
        V wide = Deviation(mean + radius, min);
        V narrow = Deviation(mean - radius, min);
        V centre = (wide + narrow) * 0.5;
        V gain = (wide - narrow) / (radius + radius);
        return (V.Fma(gain, half, centre), gain * b12, V.Fma(-gain, half, centre));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Deviation<V>(V variance, V min)
        where V : unmanaged, ILanes<V> => V.Sqrt(VectorMath.AtMost(VectorMath.AtLeast(variance, min), MaxVariance));
}

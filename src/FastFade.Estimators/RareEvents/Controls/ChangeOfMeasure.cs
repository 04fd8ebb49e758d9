using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;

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

    /// <summary>Three roots and two divisions wait for each other, so they run as three short loops.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        int vectors = weighted.Block.Count / V.Count;
        Span<Root<V>> room = weighted.Block.Stages.As<Root<V>>(PathBlock.StagedDoubles);
        for (int from = 0; from < vectors; from += room.Length)
        {
            Span<Root<V>> roots = room[..Math.Min(room.Length, vectors - from)];
            FindRoots(roots, from);
            Move(roots, from);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Deviation<V>(V variance, V min)
        where V : unmanaged, ILanes<V> => V.Sqrt(VectorMath.AtMost(VectorMath.AtLeast(variance, min), MaxVariance));

    /// <summary>The symmetric square root of I + B, with its eigenvalues held within their bounds.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void FindRoots<V>(Span<Root<V>> roots, int from)
        where V : unmanaged, ILanes<V>
    {
        int count = weighted.Block.Count;
        NoiseAdjustment adjustment = weighted.Adjustment;
        Span<V> b11 = adjustment.FirstVarianceChange.As<V>(count).Slice(from, roots.Length);
        Span<V> b12 = adjustment.CovarianceChange.As<V>(count).Slice(from, roots.Length);
        Span<V> b22 = adjustment.SecondVarianceChange.As<V>(count).Slice(from, roots.Length);
        V min = adjustment.MinVariance;
        for (int n = 0; n < roots.Length; n++)
        {
            // The eigenvalues lie at this radius from their mean.
            V half = (b11[n] - b22[n]) * 0.5;
            roots[n].Radius = V.Sqrt(V.Fma(half, half, V.Fma(b12[n], b12[n], Tiny)));
        }

        for (int n = 0; n < roots.Length; n++)
        {
            ref Root<V> root = ref roots[n];
            V radius = root.Radius;
            V mean = V.Fma(b11[n] + b22[n], 0.5, 1.0);
            V half = (b11[n] - b22[n]) * 0.5;
            V wide = Deviation(mean + radius, min);
            V narrow = Deviation(mean - radius, min);
            V centre = (wide + narrow) * 0.5;
            V gain = (wide - narrow) / (radius + radius);
            root.A11 = V.Fma(gain, half, centre);
            root.A12 = gain * b12[n];
            root.A22 = V.Fma(-gain, half, centre);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void Move<V>(Span<Root<V>> roots, int from)
        where V : unmanaged, ILanes<V>
    {
        int count = weighted.Block.Count;
        Span<V> first = weighted.Block.Noise[0].As<V>(count).Slice(from, roots.Length);
        Span<V> second = weighted.Block.Noise[1].As<V>(count).Slice(from, roots.Length);
        Span<V> shift1 = weighted.Adjustment.FirstShift.As<V>(count).Slice(from, roots.Length);
        Span<V> shift2 = weighted.Adjustment.SecondShift.As<V>(count).Slice(from, roots.Length);
        Span<V> logWeight = weighted.LogWeight.As<V>(count).Slice(from, roots.Length);
        bool isGamma = gammaShape is not null;
        V dimensions = 2 * (gammaShape ?? 0);
        for (int n = 0; n < roots.Length; n++)
        {
            V a11 = roots[n].A11, a12 = roots[n].A12, a22 = roots[n].A22;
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

    private struct Root<V>
    {
        public V Radius, A11, A12, A22;
    }
}

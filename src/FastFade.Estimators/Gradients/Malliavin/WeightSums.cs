using FastFade.Core.Problems;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.Gradients.Malliavin;

/// <summary>
/// For each path of a block, a sum of Malliavin weights in each of the <see cref="ProblemParameters.Basic"/> parameters.
/// </summary>
internal sealed class WeightSums(int capacity)
{
    private readonly double[] combined = new double[capacity];

    public AlignedBuffer[] Buffers { get; } =
        [.. Enumerable.Range(0, ProblemParameters.Basic).Select(_ => new AlignedBuffer(capacity))];

    public void Clear()
    {
        foreach (AlignedBuffer buffer in Buffers)
        {
            buffer.Span.Clear();
        }
    }

    /// <summary>The sums of k, θ and β of a component, 0 for I or 1 for Q, and those of the threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Of<V>(
        int component, int count, out Span<V> rate, out Span<V> level, out Span<V> volatility, out Span<V> threshold)
        where V : unmanaged
    {
        rate = Buffers[3 * component].As<V>(count);
        level = Buffers[(3 * component) + 1].As<V>(count);
        volatility = Buffers[(3 * component) + 2].As<V>(count);
        threshold = Buffers[(int)Parameter.Threshold].As<V>(count);
    }

    /// <summary>
    /// Each path's sum along a direction in the parameters, times a factor. The span lasts until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Along(double[] direction, double factor, int paths)
    {
        Span<double> result = combined.AsSpan(0, paths);
        result.Clear();
        for (int index = 0; index < direction.Length; index++)
        {
            double weight = direction[index] * factor;
            if (weight != 0)
            {
                RowMath.AddMultiple(result, weight, Buffers[index].Span);
            }
        }

        return result;
    }
}

using System.Runtime.InteropServices;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Banded;

/// <summary>Forward and back substitution, with one right-hand side in each lane.</summary>
internal readonly ref struct BandedSubstitution(BandedFactors factors, ReadOnlySpan<double> given, Span<double> solved) : IKernel
{
    /// <summary>Each row waits for the one before, so this many vectors go together to fill the wait.</summary>
    private const int Together = 4;

    private readonly ReadOnlySpan<double> given = given;
    private readonly Span<double> solved = solved;
    private readonly int columns = given.Length / factors.Size;

    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        int done = 0;
        for (; !factors.HasExchanges && done + (Together * V.Count) <= columns; done += Together * V.Count)
        {
            if (factors is { Lower: 1, Upper: 1 })
            {
                Tridiagonal<V>(done);
            }
            else
            {
                InOrder<V>(done);
            }
        }

        int whole = columns - (columns % V.Count);
        General<V>(done, whole - done);
        General<ScalarLane>(whole, columns - whole);
    }

    [MethodImpl(AggressiveInlining)]
    private static void AddMultiple<V>(Span<V> target, V factor, Span<V> source)
        where V : unmanaged, ILanes<V>
    {
        for (int n = 0; n < target.Length; n++)
        {
            target[n] = V.Fma(factor, source[n], target[n]);
        }
    }

    /// <summary>The fast case, which carries the row before in registers. It rounds as the general one does.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void Tridiagonal<V>(int first)
        where V : unmanaged, ILanes<V>
    {
        ReadOnlySpan<TridiagonalRow> rows = MemoryMarshal.Cast<double, TridiagonalRow>(factors.Entries);
        ref double from = ref Unsafe.AsRef(in given[first]);
        ref double to = ref solved[first];
        nint at = 0;
        nint stride = columns;
        V a = default, b = default, c = default, d = default;
        for (int row = 0; row < rows.Length; row++, at += stride)
        {
            ref var input = ref Unsafe.As<double, Four<V>>(ref Unsafe.Add(ref from, at));
            ref var output = ref Unsafe.As<double, Four<V>>(ref Unsafe.Add(ref to, at));
            V multiplier = -rows[row].Multiplier;
            a = V.Fma(multiplier, a, input.A);
            b = V.Fma(multiplier, b, input.B);
            c = V.Fma(multiplier, c, input.C);
            d = V.Fma(multiplier, d, input.D);
            output.Set(a, b, c, d);
        }

        for (int row = rows.Length - 1; row >= 0; row--)
        {
            at -= stride;
            ref var output = ref Unsafe.As<double, Four<V>>(ref Unsafe.Add(ref to, at));
            V inverse = rows[row].Inverse;
            V upper = -rows[row].Upper;
            a = V.Fma(upper, a, inverse * output.A);
            b = V.Fma(upper, b, inverse * output.B);
            c = V.Fma(upper, c, inverse * output.C);
            d = V.Fma(upper, d, inverse * output.D);
            output.Set(a, b, c, d);
        }
    }

    /// <summary>Any band with no row exchanges. Each row is summed in registers, and rounds as in the general case.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void InOrder<V>(int first)
        where V : unmanaged, ILanes<V>
    {
        ref double top = ref solved[first];
        int size = factors.Size;
        int lower = factors.Lower;
        int upper = factors.Upper;
        int stride = columns;
        for (int row = 0; row < size; row++)
        {
            ref var input = ref Unsafe.As<double, Four<V>>(ref Unsafe.AsRef(in given[(row * stride) + first]));
            Eliminate<V>(ref top, stride, row, input, 1.0, Math.Max(0, row - lower), row);
        }

        for (int row = size - 1; row >= 0; row--)
        {
            ref var input = ref Unsafe.As<double, Four<V>>(ref Unsafe.Add(ref top, row * stride));
            Eliminate<V>(ref top, stride, row, input, factors[row, row], row + 1, Math.Min(size, row + 1 + upper));
        }
    }

    /// <summary>Sets a row of the solutions to a multiple of its input, less its factors times a range of other rows.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Eliminate<V>(ref double top, nint stride, int row, in Four<V> input, V scale, int from, int to)
        where V : unmanaged, ILanes<V>
    {
        V a = scale * input.A;
        V b = scale * input.B;
        V c = scale * input.C;
        V d = scale * input.D;
        nint at = from * stride;
        foreach (double factor in factors.Of(row, from, to))
        {
            ref var other = ref Unsafe.As<double, Four<V>>(ref Unsafe.Add(ref top, at));
            V weight = -factor;
            a = V.Fma(weight, other.A, a);
            b = V.Fma(weight, other.B, b);
            c = V.Fma(weight, other.C, c);
            d = V.Fma(weight, other.D, d);
            at += stride;
        }

        ref var output = ref Unsafe.As<double, Four<V>>(ref Unsafe.Add(ref top, row * stride));
        output.Set(a, b, c, d);
    }

    [MethodImpl(Backends.HotLoop)]
    private void General<V>(int first, int count)
        where V : unmanaged, ILanes<V>
    {
        int size = count == 0 ? 0 : factors.Size;
        for (int row = 0; row < size; row++)
        {
            given.Slice((row * columns) + first, count).CopyTo(solved[((row * columns) + first)..]);
        }

        for (int k = 0; k < size; k++)
        {
            Span<V> pivot = Row<V>(k, first, count);
            Span<V> other = Row<V>(factors.PivotRows[k], first, count);
            for (int n = 0; n < pivot.Length && factors.PivotRows[k] != k; n++)
            {
                (pivot[n], other[n]) = (other[n], pivot[n]);
            }

            for (int row = k + 1; row <= Math.Min(size - 1, k + factors.Lower); row++)
            {
                AddMultiple(Row<V>(row, first, count), -factors[row, k], pivot);
            }
        }

        for (int row = size - 1; row >= 0; row--)
        {
            Span<V> values = Row<V>(row, first, count);
            V inverse = factors[row, row];
            foreach (ref V value in values)
            {
                value *= inverse;
            }

            for (int column = row + 1; column <= Math.Min(size - 1, row + factors.Reach); column++)
            {
                AddMultiple(values, -factors[row, column], Row<V>(column, first, count));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Span<V> Row<V>(int row, int first, int count)
        where V : unmanaged => MemoryMarshal.Cast<double, V>(solved.Slice((row * columns) + first, count));

    private readonly record struct TridiagonalRow(double Multiplier, double Inverse, double Upper, double Unused);

    [StructLayout(LayoutKind.Sequential)]
    private struct Four<V>
    {
        public V A, B, C, D;

        [MethodImpl(AggressiveInlining)]
        public void Set(V a, V b, V c, V d)
        {
            A = a;
            B = b;
            C = c;
            D = d;
        }
    }
}

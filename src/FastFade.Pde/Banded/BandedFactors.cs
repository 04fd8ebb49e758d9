using System.Runtime.InteropServices;

namespace FastFade.Pde.Banded;

/// <summary>One row of the factors of a tridiagonal matrix. Its last entry is for row exchanges.</summary>
internal readonly record struct TridiagonalRow(double Multiplier, double Inverse, double Upper, double Unused);

/// <summary>The LU factors of a banded matrix.</summary>
/// <remarks>
/// Row i keeps the columns from i − lower to i + upper + lower, as row exchanges can widen U by that much. Left of the
/// diagonal are the multipliers, where they arose. On it is 1 over the pivot, and right of it is U over the pivot.
/// </remarks>
internal sealed class BandedFactors(int size, int lower, int upper)
{
    private readonly int width = (2 * lower) + upper + 1;
    private readonly double[] entries = new double[size * ((2 * lower) + upper + 1)];
    private readonly int[] pivotRows = new int[size];

    public int Size => size;

    public int Lower => lower;

    public int Upper => upper;

    public bool HasExchanges { get; private set; }

    /// <summary>The diagonals of U above the main one.</summary>
    public int Reach => HasExchanges ? upper + lower : upper;

    public ReadOnlySpan<int> PivotRows => pivotRows;

    /// <summary>Whether both factors have one diagonal beside the main one.</summary>
    public bool IsTridiagonal => lower == 1 && upper == 1 && !HasExchanges;

    /// <summary>The rows of such factors.</summary>
    public ReadOnlySpan<TridiagonalRow> TridiagonalRows
    {
        [MethodImpl(AggressiveInlining)]
        get => MemoryMarshal.Cast<double, TridiagonalRow>(entries);
    }

    public ref double this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref entries[(row * width) + lower + column - row];
    }

    /// <summary>A row's entries, from one column up to but not including another.</summary>
    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<double> Of(int row, int from, int to) => entries.AsSpan((row * width) + lower + from - row, to - from);

    [MethodImpl(AggressiveOptimization)]
    public void Factor(ReadOnlySpan<double> rows)
    {
        HasExchanges = false;
        if (IsTridiagonal && TryFactorTridiagonal(rows))
        {
            return;
        }

        bool isDominant = Load(rows);
        for (int k = 0; k < size; k++)
        {
            int lastRow = Math.Min(size - 1, k + lower);
            int pivot = k;
            for (int row = k + 1; row <= lastRow && !isDominant; row++)
            {
                pivot = Math.Abs(this[row, k]) > Math.Abs(this[pivot, k]) ? row : pivot;
            }

            pivotRows[k] = pivot;
            HasExchanges |= pivot != k;
            int lastColumn = Math.Min(size - 1, k + Reach);
            for (int column = k; column <= lastColumn && pivot != k; column++)
            {
                (this[k, column], this[pivot, column]) = (this[pivot, column], this[k, column]);
            }

            double inverse = 1 / this[k, k];
            this[k, k] = inverse;
            if (!double.IsFinite(inverse) || inverse == 0)
            {
                throw new ArgumentException($"The matrix is singular: column {k} has no pivot.", nameof(rows));
            }

            for (int row = k + 1; row <= lastRow; row++)
            {
                double multiplier = this[row, k] * inverse;
                this[row, k] = multiplier;
                for (int column = k + 1; column <= lastColumn; column++)
                {
                    this[row, column] -= multiplier * this[k, column];
                }
            }

            for (int column = k + 1; column <= lastColumn; column++)
            {
                this[k, column] *= inverse;
            }
        }
    }

    /// <summary>
    /// The same arithmetic in one pass, which keeps the row before in registers. It gives up at a row that is not dominant, or
    /// has no pivot.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private bool TryFactorTridiagonal(ReadOnlySpan<double> rows)
    {
        Span<TridiagonalRow> factored = MemoryMarshal.Cast<double, TridiagonalRow>(entries.AsSpan());
        double inverse = 0, above = 0;
        for (int row = 0; row < factored.Length; row++)
        {
            double left = row > 0 ? rows[3 * row] : 0;
            double diagonal = rows[(3 * row) + 1];
            double right = row < factored.Length - 1 ? rows[(3 * row) + 2] : 0;
            double multiplier = left * inverse;
            inverse = 1 / (diagonal - (multiplier * above));
            above = right;
            double sum = Math.Abs(left) + Math.Abs(diagonal) + Math.Abs(right);
            if (!double.IsFinite(sum) || 2 * Math.Abs(diagonal) < sum || !double.IsFinite(inverse) || inverse == 0)
            {
                return false;
            }

            factored[row] = new(multiplier, inverse, right * inverse, Unused: 0);
        }

        return true;
    }

    /// <summary>Copies the matrix in, and tells whether every row's diagonal is at least the rest of that row.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool Load(ReadOnlySpan<double> rows)
    {
        bool isDominant = true;
        Array.Clear(entries);
        for (int row = 0; row < size; row++)
        {
            double sum = 0;
            for (int column = Math.Max(0, row - lower); column <= Math.Min(size - 1, row + upper); column++)
            {
                double entry = rows[(row * (lower + 1 + upper)) + lower + column - row];
                this[row, column] = entry;
                sum += Math.Abs(entry);
            }

            if (!double.IsFinite(sum))
            {
                throw new ArgumentException($"The entries must be finite, and those of row {row} are not.", nameof(rows));
            }

            isDominant &= 2 * Math.Abs(this[row, row]) >= sum;
        }

        return isDominant;
    }
}

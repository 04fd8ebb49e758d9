using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade.Core.Wideband;

/// <summary>The correlations of some antennas' complex gains: a real, symmetric matrix with no negative eigenvalue.</summary>
internal sealed record CorrelationMatrix
{
    /// <summary>An entry may be off by this much, as it is after single precision.</summary>
    private const double Rounding = 1e-6;

    /// <summary>
    /// An eigenvalue down to this is taken as 0. The standard's own matrices have four decimals, and are nearly singular.
    /// </summary>
    private const double MinEigenvalue = -2e-4;

    private readonly double[] entries;

    /// <param name="entries">One row after another.</param>
    public CorrelationMatrix(double[] entries)
    {
        this.entries = [.. entries];
        Size = (int)Math.Round(Math.Sqrt(entries.Length));
        Check(Size > 0 && Size * Size == entries.Length, $"It must be square, but has {entries.Length} numbers.");
        Check(Size <= LinkSettings.Branches.Max, $"It has {Size} rows, and the most branches are {LinkSettings.Branches.Max}.");
        foreach (var (index, entry) in entries.Index())
        {
            var (row, column) = Math.DivRem(index, Size);
            string place = $"row {row + 1}, column {column + 1} is {Require.Show(entry)}";
            Check(
                row != column || Math.Abs(entry - 1) <= Rounding,
                $"Its diagonal must be 1, but {place}. Give correlations, and any unequal powers as the branches' gains.");
            Check(Math.Abs(entry) <= 1 + Rounding, $"A correlation lies from -1 to 1, but {place}.");
            double mirror = entries[(column * Size) + row];
            Check(
                !(Math.Abs(entry - mirror) > Rounding),
                $"It must be symmetric, but {place} and its mirror image is {Require.Show(mirror)}.");
        }

        // No eigenvalue lies below −Size, so a shift by more than that makes them all positive.
        double shift = Size + 1;
        double least = SymmetricEigen.Above(0, Size, (i, j) => this[i, j] + (i == j ? shift : 0))[^1].Value - shift;
        Check(
            least >= MinEigenvalue,
            $"It is not positive semidefinite: it has the eigenvalue {Require.Show(least, 3)}. "
            + "No antennas have such correlations.");
        Excess = Math.Max(0, -least);
    }

    public int Size { get; }

    /// <summary>As they were given.</summary>
    public double[] Entries => [.. entries];

    public bool IsIdentity => entries.Count(entry => entry != 0) == Size;

    /// <summary>The share by which the correlations shrink, so that rounding leaves no eigenvalue below 0.</summary>
    private double Excess { get; }

    public double this[int i, int j] => i == j ? 1 : (entries[(i * Size) + j] + entries[(j * Size) + i]) / 2 / (1 + Excess);

    public bool Equals(CorrelationMatrix? other) => other is not null && entries.SequenceEqual(other.entries);

    public override int GetHashCode() => Size;

    private static void Check(bool condition, string otherwise) =>
        Require.That(condition, WidebandSettings.BranchMatrix.Name, otherwise);
}

using System.Runtime.CompilerServices;

namespace FastFade.Core.Special;

/// <summary>A smooth function from its values at even steps. It is cubic between them, and straight past both ends.</summary>
internal sealed class CubicTable
{
    private readonly double first, perSpacing;

    /// <summary>Each piece's coefficients, from the constant up, in the steps past its lower end.</summary>
    private readonly (double C0, double C1, double C2, double C3)[] pieces;

    public CubicTable(double first, double spacing, double[] values)
    {
        this.first = first;
        perSpacing = 1 / spacing;
        (double, double, double, double) Piece(int index)
        {
            // Lagrange's cubic through two points on each side. The first piece and the last are straight.
            bool isEnd = index == 0 || index == values.Length - 2;
            double rise = values[index + 1] - values[index];
            double bendBelow = isEnd ? 0 : rise - (values[index] - values[index - 1]);
            double bendAbove = isEnd ? 0 : values[index + 2] - values[index + 1] - rise;
            return (values[index], rise - (bendBelow / 3) - (bendAbove / 6), bendBelow / 2, (bendAbove - bendBelow) / 6);
        }

        pieces = [.. Enumerable.Range(0, values.Length - 1).Select(Piece)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double x)
    {
        double place = (x - first) * perSpacing;
        int index = Math.Clamp((int)place, 0, pieces.Length - 1);
        double t = place - index;
        ref var piece = ref pieces[index];
        return piece.C0 + (t * (piece.C1 + (t * (piece.C2 + (t * piece.C3)))));
    }

    /// <summary>Writes its value at each of some points, whose place the values may take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<double> points, Span<double> values)
    {
        for (int n = 0; n < values.Length; n++)
        {
            values[n] = At(points[n]);
        }
    }
}

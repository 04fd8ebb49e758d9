namespace FastFade;

/// <summary>The even grid of a <see cref="Plane"/>, whose x and y are the components of (I, Q) along two unit vectors.</summary>
internal sealed class PlaneLattice(Ruler across, Ruler along, (double I, double Q) unitX, (double I, double Q) unitY) : Lattice
{
    public override int Count => across.Count * along.Count;

    [MethodImpl(AggressiveOptimization)]
    public override Jet At(in Blend values, double i, double q)
    {
        double x = (unitX.I * i) + (unitX.Q * q), y = (unitY.I * i) + (unitY.Q * q);
        double signX = across.IsMirrored ? Math.CopySign(1, x) : 1, signY = along.IsMirrored ? Math.CopySign(1, y) : 1;
        var column = across.Around(signX * x);
        var row = along.Around(signY * y);
        var (low, middle, high) =
            (Line(values, row.Before, column), Line(values, row.Middle, column), Line(values, row.After, column));
        var (value, dy, dyy) = Parabola(low.Value, middle.Value, high.Value, row.Offset);
        var (dx, dxy, _) = Parabola(low.Slope, middle.Slope, high.Slope, row.Offset);
        double dxx = middle.Bend, top = double.MaxNative(low.Top, double.MaxNative(middle.Top, high.Top));

        // These are the lattice steps that a unit of I, and of Q, moves.
        double perX = signX * across.PerUnit, perY = signY * along.PerUnit;
        double xi = perX * unitX.I, xq = perX * unitX.Q, yi = perY * unitY.I, yq = perY * unitY.Q;
        return new(
            double.MinNative(value, top + MostOvershoot),
            (dx * xi) + (dy * yi),
            (dx * xq) + (dy * yq),
            (dxx * xi * xi) + (2 * dxy * xi * yi) + (dyy * yi * yi),
            (dxx * xi * xq) + (dxy * ((xi * yq) + (xq * yi))) + (dyy * yi * yq),
            (dxx * xq * xq) + (2 * dxy * xq * yq) + (dyy * yq * yq));
    }

    [MethodImpl(AggressiveInlining)]
    private (double Value, double Slope, double Bend, double Top) Line(
        in Blend values, int row, (int Before, int Middle, int After, double Offset) column)
    {
        int first = row * across.Count;
        double before =
            values[first + column.Before], middle = values[first + column.Middle], after = values[first + column.After];
        var (value, slope, bend) = Parabola(before, middle, after, column.Offset);
        return (value, slope, bend, double.MaxNative(before, double.MaxNative(middle, after)));
    }
}

namespace FastFade.Pde.Backward;

/// <summary>
/// Cells along the coordinate that is compared with the threshold, with a face at the threshold. A model's grids of every
/// fineness sample the same smooth map, which allows Richardson extrapolation.
/// </summary>
internal abstract class CellGrid(int fineness)
{
    /// <summary>The cells that interpolate a fixed start. Each side of the threshold has at least this many.</summary>
    protected const int Stencil = 6;

    /// <summary>
    /// The widest cell in ξ at a fineness of 1, where the coordinate grows as sinh ξ. Neighbouring cells then differ in width by
    /// at most 22%.
    /// </summary>
    protected const double WidestCell = 0.2;

    public int Fineness => fineness;

    public int Count { get; protected init; }

    /// <summary>The cells below the threshold, which come first.</summary>
    public int Inside { get; protected init; }

    public double[] Faces => field ??= [.. Enumerable.Range(0, Count + 1).Select(Face)];

    public double[] Centres => field ??= [.. Enumerable.Range(0, Count).Select(Centre)];

    /// <summary>The face below a cell.</summary>
    public abstract double Face(int cell);

    public abstract double Centre(int cell);

    /// <summary>The weights that turn a value in each cell into the value from the problem's start.</summary>
    public abstract double[] StartWeights();

    /// <summary>Lagrange's weights for one point. Values are smooth on each side of the threshold and not across it.</summary>
    /// <param name="position">The point's place, in which the centre of cell n lies at n.</param>
    /// <param name="isFaded">Whether it lies below the threshold.</param>
    protected double[] WeightsAt(double position, bool isFaded)
    {
        double[] weights = new double[Count];
        var (min, max) = isFaded ? (0, Inside) : (Inside, Count);
        int first = Math.Clamp((int)Math.Floor(position) + 1 - (Stencil / 2), min, max - Stencil);
        for (int cell = first; cell < first + Stencil; cell++)
        {
            weights[cell] = Enumerable.Range(first, Stencil).Where(other => other != cell)
                .Aggregate(1.0, (product, other) => product * (position - other) / (cell - other));
        }

        return weights;
    }
}

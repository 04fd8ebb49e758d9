namespace FastFade.Pde.Backward;

/// <summary>The generator L = Drift·∂ + Diffusion·∂² on a grid, as the rates at which cells pass to their neighbours.</summary>
internal sealed class TridiagonalGenerator : IGenerator
{
    private readonly double[] down, up;

    /// <summary>Central differences, with just enough added diffusion to keep a rate from turning negative.</summary>
    public TridiagonalGenerator(CellGrid grid, Func<int, (double Drift, double Diffusion)> coefficientsOf)
        : this(new double[grid.Count], new double[grid.Count])
    {
        double[] faces = grid.Faces;
        double[] centres = grid.Centres;
        for (int cell = 0, last = centres.Length - 1; cell <= last; cell++)
        {
            var (drift, diffusion) = coefficientsOf(cell);
            double below = centres[cell] - faces[cell];
            double above = faces[cell + 1] - centres[cell];
            double width = below + above;
            diffusion = Math.Max(diffusion, Math.Max(cell > 0 ? drift * above : 0, -drift * below));
            down[cell] = cell == 0 ? 0 : (diffusion - (drift * above)) / (width * (centres[cell] - centres[cell - 1]));
            up[cell] = cell == last ? 0 : (diffusion + (drift * below)) / (width * (centres[cell + 1] - centres[cell]));
        }
    }

    private TridiagonalGenerator(double[] down, double[] up)
    {
        this.down = down;
        this.up = up;
    }

    public IGenerator AveragedWith(IGenerator other)
    {
        static double[] Mean(double[] a, double[] b) => [.. a.Zip(b, (x, y) => (x + y) / 2)];
        var later = (TridiagonalGenerator)other;
        return later == this ? this : new TridiagonalGenerator(Mean(down, later.down), Mean(up, later.up));
    }

    [MethodImpl(AggressiveOptimization)]
    public double[] ImplicitRows(int inside, double timeInside, double timeOutside)
    {
        double[] rows = new double[3 * down.Length];
        for (int cell = 0; cell < down.Length; cell++)
        {
            double time = cell < inside ? timeInside : timeOutside;
            rows[3 * cell] = -time * down[cell];
            rows[(3 * cell) + 1] = 1 + (time * (down[cell] + up[cell]));
            rows[(3 * cell) + 2] = -time * up[cell];
        }

        return rows;
    }
}

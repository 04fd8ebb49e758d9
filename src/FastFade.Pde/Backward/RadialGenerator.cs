using FastFade.Pde.Projections;

namespace FastFade.Pde.Backward;

/// <summary>The envelope's generator L on a grid, as the rates at which each cell passes to its two neighbours.</summary>
internal sealed class RadialGenerator : IGenerator
{
    private readonly double[] down, up;

    /// <summary>Central differences, with just enough added diffusion to keep a rate from turning negative.</summary>
    public RadialGenerator(double[] faces, double[] centres, PowerCoefficients coefficients)
        : this(new double[centres.Length], new double[centres.Length])
    {
        for (int cell = 0, last = centres.Length - 1; cell <= last; cell++)
        {
            var (drift, diffusion) = coefficients.OfEnvelope(centres[cell]);
            double below = centres[cell] - faces[cell];
            double above = faces[cell + 1] - centres[cell];
            double width = below + above;
            diffusion = Math.Max(diffusion, Math.Max(cell > 0 ? drift * above : 0, -drift * below));
            down[cell] = cell == 0 ? 0 : (diffusion - (drift * above)) / (width * (centres[cell] - centres[cell - 1]));
            up[cell] = cell == last ? 0 : (diffusion + (drift * below)) / (width * (centres[cell + 1] - centres[cell]));
        }
    }

    private RadialGenerator(double[] down, double[] up)
    {
        this.down = down;
        this.up = up;
    }

    public IGenerator Towards(IGenerator other)
    {
        static double[] Mean(double[] a, double[] b) => [.. a.Zip(b, (x, y) => (x + y) / 2)];
        var later = (RadialGenerator)other;
        return later == this ? this : new RadialGenerator(Mean(down, later.down), Mean(up, later.up));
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

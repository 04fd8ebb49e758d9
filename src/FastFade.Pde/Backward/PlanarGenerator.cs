namespace FastFade.Pde.Backward;

/// <summary>The generator of (I, Q) in polar coordinates: central differences between rings, and Fourier modes on each.</summary>
/// <remarks>
/// With c = cos φ, s = sin φ and half the squared volatilities a and b, it is
/// (ac² + bs²)·∂rr + (μx·c + μy·s + (as² + bc²)/r)·∂r + 2(b − a)sc/r·∂rφ + (as² + bc²)/r²·∂φφ
/// + ((μy·c − μx·s)/r + 2(a − b)sc/r²)·∂φ. The drift μ is linear in r, so each term is a matrix on the modes times a power of r.
/// </remarks>
internal sealed class PlanarGenerator : IGenerator
{
    private readonly int modeCount, band;

    /// <summary>The band of L, row by row.</summary>
    private readonly double[] rates;

    public PlanarGenerator(CellGrid grid, PhaseModes modes, Component x, Component y)
    {
        modeCount = modes.Count;
        band = modes.Count + modes.Reach;
        rates = new double[grid.Count * modeCount * Width];
        for (int row = 0; row < modeCount; row++)
        {
            foreach (int column in Enumerable.Range(0, modeCount).Where(column => modes.Couples(row, column)))
            {
                Couple(grid, row, column, Terms.Between(modes, row, column, x, y), int.IsOddInteger(modes.Frequency(column)));
            }
        }
    }

    private int Width => (2 * band) + 1;

    [MethodImpl(AggressiveOptimization)]
    public double[] ImplicitRows(int inside, double timeInside, double timeOutside)
    {
        double[] rows = new double[rates.Length];
        for (int at = 0; at < rows.Length; at++)
        {
            var (row, place) = Math.DivRem(at, Width);
            double time = row < inside * modeCount ? timeInside : timeOutside;
            rows[at] = (place == band ? 1 : 0) - (time * rates[at]);
        }

        return rows;
    }

    /// <summary>It is the same at all times.</summary>
    public IGenerator AveragedWith(IGenerator other) => this;

    /// <summary>Fills in the coupling of two modes on every ring, with the differences of the tridiagonal generator.</summary>
    private void Couple(CellGrid grid, int row, int column, Terms terms, bool isOdd)
    {
        double[] centres = grid.Centres;
        for (int ring = 0; ring < centres.Length; ring++)
        {
            double r = centres[ring];
            double below = r - grid.Faces[ring];
            double above = grid.Faces[ring + 1] - r;
            double drift = (terms.Restoring * r) + terms.Pull + (terms.Spreading / r);
            double gapBelow = ring == 0 ? 2 * r : r - centres[ring - 1];
            double down = (terms.Diffusion - (drift * above)) / ((below + above) * gapBelow);
            bool isOutermost = ring == centres.Length - 1;
            double up = isOutermost ? 0 : (terms.Diffusion + (drift * below)) / ((below + above) * (centres[ring + 1] - r));
            int own = (((ring * modeCount) + row) * Width) + band + column - row;
            rates[own] = terms.Shear + (terms.Turning / r) + (terms.Mixing / (r * r)) - down - up;
            rates[own + modeCount] = up;

            // Across the origin lies the same ring, half a turn on.
            rates[ring == 0 ? own : own - modeCount] += ring == 0 && isOdd ? -down : down;
        }
    }

    /// <summary>The coupling of two modes, as the coefficient of each radial operator.</summary>
    /// <param name="Diffusion">That of ∂rr.</param>
    /// <param name="Restoring">That of r·∂r.</param>
    /// <param name="Pull">That of ∂r.</param>
    /// <param name="Spreading">That of ∂r/r.</param>
    /// <param name="Shear">That of 1.</param>
    /// <param name="Turning">That of 1/r.</param>
    /// <param name="Mixing">That of 1/r².</param>
    private readonly record struct Terms(
        double Diffusion, double Restoring, double Pull, double Spreading, double Shear, double Turning, double Mixing)
    {
        public static Terms Between(PhaseModes modes, int row, int column, Component x, Component y)
        {
            double a = x.Volatility * x.Volatility / 2;
            double b = y.Volatility * y.Volatility / 2;
            double pullX = x.ReversionRate * x.Mean;
            double pullY = y.ReversionRate * y.Mean;
            double OfValue(Func<double, double, double> coefficient) =>
                modes.Share(row, angle => coefficient(Math.Cos(angle), Math.Sin(angle)) * modes.Value(column, angle));
            double OfSlope(Func<double, double, double> coefficient) =>
                modes.Share(row, angle => coefficient(Math.Cos(angle), Math.Sin(angle)) * modes.Slope(column, angle));

            double across = OfValue((c, s) => (a * s * s) + (b * c * c));
            double skew = OfSlope((c, s) => s * c);
            return new(
                Diffusion: OfValue((c, s) => (a * c * c) + (b * s * s)),
                Restoring: -OfValue((c, s) => (x.ReversionRate * c * c) + (y.ReversionRate * s * s)),
                Pull: OfValue((c, s) => (pullX * c) + (pullY * s)),
                Spreading: across + (2 * (b - a) * skew),
                Shear: (x.ReversionRate - y.ReversionRate) * skew,
                Turning: OfSlope((c, s) => (pullY * c) - (pullX * s)),
                Mixing: (2 * (a - b) * skew) - (modes.Frequency(column) * modes.Frequency(column) * across));
        }
    }
}

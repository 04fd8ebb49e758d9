using FastFade.Core.Checks;
using FastFade.Core.Equations;
using FastFade.Core.Special;
using FastFade.Pde.Backward;

namespace FastFade.Pde.Lines;

/// <summary>
/// Finds what a host's functions do between the cells of a grid. The error comes from comparing grids, so it does not cover what
/// they all miss alike.
/// </summary>
/// <param name="problem">The equation and its window.</param>
/// <param name="fine">A grid that is far finer than those which are judged, and whose cells split theirs evenly.</param>
internal sealed class LineRoughness(EquationProblem problem, CellGrid fine)
{
    /// <summary>A smooth function changes alike across neighbouring gaps. A change this many times theirs is a jump.</summary>
    private const double JumpOverNeighbours = 10;

    /// <summary>A change of less than this share of a value may be its rounding.</summary>
    private const double MinJump = 1e-6;

    /// <summary>What a cell may miss of a coefficient. It changes the odds of crossing that cell by about this share.</summary>
    private const double MaxMissed = 1e-3;

    /// <summary>The points of a cubic.</summary>
    private const int Stencil = 4;

    /// <summary>The cells beside a wall, where a drift such as 1/x has its pole. No cubic follows that, and none need.</summary>
    private const int CellsBesideWall = 8;

    private readonly Equation equation = problem.Equation;
    private readonly HostFunction[] coefficients = [problem.Equation.Drift, problem.Equation.Diffusion];

    /// <summary>The first place in a range at which a grid does not follow the coefficients, or null.</summary>
    public double? Unresolved(CellGrid grid, (double Low, double High) range)
    {
        foreach (double time in LineSurvey.Times(problem.Horizon, LineSurvey.FewTimes))
        {
            double[] DiffusivitiesOn(CellGrid on) =>
                Array.ConvertAll(equation.Diffusion.OnLine(time, on.Centres), b => b * b / 2);
            double[] drifts = equation.Drift.OnLine(time, grid.Centres);
            double[] fineDrifts = equation.Drift.OnLine(time, fine.Centres);
            double[] diffusivities = DiffusivitiesOn(grid);
            double[] fineDiffusivities = DiffusivitiesOn(fine);
            for (int cell = CellsBesideWall; cell < grid.Count - CellsBesideWall; cell++)
            {
                // Each side of the level is smooth by itself.
                var (min, max) = cell < grid.Inside ? (0, grid.Inside) : (grid.Inside, grid.Count);
                int first = Math.Clamp(cell - 1, min, max - Stencil);
                double[] nearby = diffusivities[first..(first + Stencil)];
                double width = grid.Faces[cell + 1] - grid.Faces[cell];
                double mobility = nearby.Max() + (Math.Abs(drifts[cell]) * width);
                bool missesDrift = Missed(grid, cell, first, drifts, fineDrifts) * width > MaxMissed * mobility;
                bool missesNoise = Missed(grid, cell, first, diffusivities, fineDiffusivities) > MaxMissed * mobility;

                // Where the drift parts the paths, the noise decides which way each goes, unless it dies there too.
                bool parts = cell != grid.Inside && drifts[cell - 1] < 0 && drifts[cell] >= 0 && nearby.Min() > nearby.Max() / 2;
                bool missesParting = parts && (drifts[cell] - drifts[cell - 1]) * width > diffusivities[cell];
                bool isInRange = grid.Centres[cell] > range.Low && grid.Centres[cell] < range.High;
                if (isInRange && (missesDrift || missesNoise || missesParting))
                {
                    return grid.Centres[cell];
                }
            }
        }

        return null;
    }

    /// <summary>
    /// Where a coefficient jumps in x, in words, or null. At the level it may, since every grid has a face there.
    /// </summary>
    public string? JumpInState() => (
        from function in coefficients
        from time in LineSurvey.Times(problem.Horizon, LineSurvey.FewTimes)
        let values = function.OnLine(time, fine.Centres)
        let above = FirstJump(fine.Count, cell => values[cell], skipped: fine.Inside)
        where above is not null
        select $"near x = {Require.Show(fine.Centres[above.Value], 3)}").FirstOrDefault();

    /// <summary>When a coefficient jumps in t, in words, or null.</summary>
    public string? JumpInTime(CellGrid coarse)
    {
        double[] times = LineSurvey.Times(problem.Horizon, LineSurvey.ManyTimes);
        return (
            from function in coefficients
            let history = Array.ConvertAll(times, time => function.OnLine(time, coarse.Centres))
            from cell in Enumerable.Range(0, coarse.Count)
            let after = FirstJump(times.Length, n => history[n][cell], skipped: 0)
            where after is not null
            select $"near t = {Require.Show(times[after.Value], 3)}").FirstOrDefault();
    }

    /// <summary>The first point that lies just past a jump.</summary>
    private static int? FirstJump(int count, Func<int, double> valueAt, int skipped)
    {
        double ChangeTo(int n) => Math.Abs(valueAt(n) - valueAt(n - 1));
        for (int n = 2; n < count - 1; n++)
        {
            double change = ChangeTo(n);
            if (n != skipped && change > MinJump * Math.Abs(valueAt(n))
                && change > JumpOverNeighbours * Math.Max(ChangeTo(n - 1), ChangeTo(n + 1)))
            {
                return n;
            }
        }

        return null;
    }

    /// <summary>The mean distance within a cell between a function and the cubic through its values at some centres.</summary>
    private double Missed(CellGrid grid, int cell, int first, double[] values, double[] fineValues)
    {
        double[] centres = grid.Centres;
        int split = fine.Count / grid.Count;
        double sum = 0;
        for (int part = cell * split; part < (cell + 1) * split; part++)
        {
            double cubic = Lagrange.Through(centres.AsSpan(first, Stencil), values.AsSpan(first, Stencil), fine.Centres[part]);
            sum += Math.Abs(fineValues[part] - cubic);
        }

        return sum / split;
    }
}

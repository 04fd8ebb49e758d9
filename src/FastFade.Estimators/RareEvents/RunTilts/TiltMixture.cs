using FastFade.Core.Dynamics;
using FastFade.Core.Special;

namespace FastFade.Estimators.RareEvents.RunTilts;

/// <summary>The tilts of a run at each local mean that matters, and the law from which to draw that local mean.</summary>
/// <remarks>
/// A standard normal z sets the local mean, and so the threshold. Rare fades come mostly at a large z, so z is drawn in
/// proportion to its density times the tilt's bound there. That is constant across each of some cells, which have one tilt each.
/// </remarks>
internal sealed class TiltMixture
{
    /// <summary>A cell is at most this wide, both in z and in the threshold's logarithm, which makes it 1 dB.</summary>
    private const double WidestCell = 0.25;

    /// <summary>
    /// A strong line of sight, or many branches, make the law narrow. Up to this √(L·(K + m)), no cell needs to shrink.
    /// </summary>
    private const double MildSharpness = 8;

    /// <summary>The narrowest cell in z, which keeps the cells to some hundreds.</summary>
    private const double NarrowestCell = 0.02;

    /// <summary>
    /// Beyond this z the normal density underflows. A cell whose log-share is this far below the largest is negligible.
    /// </summary>
    private const double Farthest = 38, LogNegligible = -20;

    private readonly Link shadowing;
    private readonly double level, nepers, width;
    private readonly (double Centre, RunTilt Tilt)[] cells;

    /// <summary>The chance of each cell and of all before it.</summary>
    private readonly double[] cumulative;

    /// <param name="run">The run.</param>
    /// <param name="level">γ², at the median of the local mean.</param>
    /// <param name="cancellation">Stops the set-up.</param>
    public TiltMixture(FadeRun run, double level, CancellationToken cancellation)
    {
        GaussianLink link = run.Link;
        this.level = level;
        shadowing = link.Link;
        nepers = shadowing.ShadowingNepers;
        double meanOverDeviation = Math.Sqrt(link.Link.Branches) * Math.Abs(link.LineOfSight.Real) / link.Deviation(0, 0);
        double sharpness = Math.Sqrt(((meanOverDeviation * meanOverDeviation) + link.Processes) / 2);
        width = Math.Max(NarrowestCell, WidestCell / Math.Max(1, nepers * Math.Max(1, sharpness / MildSharpness)));

        (double Centre, RunTilt Tilt) Cell(int index) => (index * width, new(run, LevelAt(index * width), cancellation));
        List<(double Centre, RunTilt Tilt)> found = [Cell(0)];
        foreach (int direction in nepers > 0 ? (int[])[1, -1] : [])
        {
            for (int index = direction; Math.Abs(index * width) < Farthest; index += direction)
            {
                found.Add(Cell(index));
                if (LogShare(found[^1]) < found.Max(LogShare) + LogNegligible)
                {
                    break;
                }
            }
        }

        cells = [.. found.OrderBy(cell => cell.Centre)];
        var likeliest = cells.MaxBy(LogShare);
        double sum = 0;
        cumulative = Array.ConvertAll(cells, cell => sum += Portable.Exp(LogShare(cell) - LogShare(likeliest)));
        cumulative = Array.ConvertAll(cumulative, share => share / sum);
        LogBound = LogShare(likeliest) + (nepers > 0 ? Portable.Log(sum * width / Math.Sqrt(Math.Tau)) : 0);
        Elasticity = likeliest.Tilt.Elasticity;
        IsResolved = run.Resolves(LevelAt(likeliest.Centre));
    }

    /// <summary>The logarithm of the mean bound. Weights are given as shares of it.</summary>
    public double LogBound { get; }

    /// <summary>About the derivative of the run's log-probability in log γ.</summary>
    public double Elasticity { get; }

    /// <summary>Whether the processes are drawn finely enough for this threshold.</summary>
    public bool IsResolved { get; }

    /// <summary>
    /// A local mean from a uniform number: its threshold, its tilt, and the logarithm of its weight over the bound.
    /// </summary>
    public (double Level, RunTilt Tilt, double LogWeight) Draw(double uniform)
    {
        int found = Array.BinarySearch(cumulative, uniform);
        int index = Math.Min(found < 0 ? ~found : found + 1, cells.Length - 1);
        var (centre, tilt) = cells[index];
        if (nepers == 0)
        {
            return (level, tilt, -tilt.LogBound);
        }

        double before = index > 0 ? cumulative[index - 1] : 0;
        double z = centre + (width * (((uniform - before) / (cumulative[index] - before)) - 0.5));
        return (LevelAt(z), tilt, (0.5 * (centre - z) * (centre + z)) - tilt.LogBound);
    }

    /// <summary>About how many cells a link needs. They span some ten deviations of the local mean.</summary>
    public static double UsualCells(Link link) => link.IsShadowed ? 10 * Math.Max(1, link.ShadowingNepers) / WidestCell : 1;

    private static double LogShare((double Centre, RunTilt Tilt) cell) => cell.Tilt.LogBound - (0.5 * cell.Centre * cell.Centre);

    private double LevelAt(double z) => level * Portable.Exp(shadowing.ShadowDepth(z));
}

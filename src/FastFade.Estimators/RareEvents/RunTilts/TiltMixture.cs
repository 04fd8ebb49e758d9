using FastFade.Core.Dynamics;
using FastFade.Core.Special;

namespace FastFade.Estimators.RareEvents.RunTilts;

/// <summary>The tilts of a run at each local mean that matters, and the law from which to draw that local mean.</summary>
/// <remarks>
/// A standard normal z sets the local mean, and so the threshold. Rare fades come mostly at a large z, so z is drawn in
/// proportion to its density times the tilt's bound there. That is constant across each of some cells, which have one tilt each.
/// Where the local mean moves, z sets only a share of its score. The rest is drawn untilted, and varies along the run.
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

    /// <summary>
    /// The tilt is made for a threshold that is higher by this many deviations of the score's rest. A tilt that is too strong
    /// gives rare large weights, and one that is too weak only wastes paths. From 0.5 to 1 the errors were least.
    /// </summary>
    private const double RestForTilt = 0.75;

    /// <summary>
    /// A run must stay below its lowest threshold, so a cell's chance is that of a threshold lower by this many deviations.
    /// At 0 the errors were larger, and at −1 the weights degenerated.
    /// </summary>
    private const double RestForChance = -0.5;

    private readonly Link shadowing;
    private readonly PowerMap? toDrawn;
    private readonly double level, share, nepers, width;
    private readonly Cell[] cells;

    /// <summary>The chance of each cell and of all before it.</summary>
    private readonly double[] cumulative;

    /// <param name="run">The run.</param>
    /// <param name="level">γ², at the median of the local mean.</param>
    /// <param name="cancellation">Stops the set-up.</param>
    /// <param name="share">The score that a z of 1 gives throughout the run.</param>
    public TiltMixture(FadeRun run, double level, CancellationToken cancellation, double share = 1)
    {
        GaussianLink link = run.Link;
        this.level = level;
        shadowing = link.Link;
        this.share = share;
        toDrawn = link.Map?.Inverse;
        nepers = shadowing.ShadowingNepers;
        double meanOverDeviation = Math.Sqrt(link.Link.Branches) * Math.Abs(link.LineOfSight.Real) / link.Deviation(0, 0);
        double sharpness = Math.Sqrt(((meanOverDeviation * meanOverDeviation) + link.Processes) / 2);
        width = Math.Max(NarrowestCell, WidestCell / Math.Max(1, nepers * Math.Max(1, sharpness / MildSharpness)));

        double rest = Math.Sqrt(Math.Max(0, 1 - (share * share)));
        Cell CellAt(int index)
        {
            RunTilt TiltAt(double deviations) => new(run, LevelAt(index * width, deviations * rest), cancellation);
            RunTilt tilt = TiltAt(RestForTilt);
            return new(index * width, tilt, rest == 0 ? tilt.LogBound : TiltAt(RestForChance).LogBound);
        }

        List<Cell> found = [CellAt(0)];
        foreach (int direction in nepers > 0 ? (int[])[1, -1] : [])
        {
            for (int index = direction; Math.Abs(index * width) < Farthest; index += direction)
            {
                found.Add(CellAt(index));
                if (LogShare(found[^1]) < found.Max(LogShare) + LogNegligible)
                {
                    break;
                }
            }
        }

        cells = [.. found.OrderBy(cell => cell.Centre)];
        Cell likeliest = cells.MaxBy(LogShare)!;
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
    /// A local mean from a uniform number: its z, its threshold, its tilt, and the logarithm of its weight over the bound.
    /// </summary>
    public (double Z, double Level, RunTilt Tilt, double LogWeight) Draw(double uniform)
    {
        int found = Array.BinarySearch(cumulative, uniform);
        int index = Math.Min(found < 0 ? ~found : found + 1, cells.Length - 1);
        var (centre, tilt, logBound) = cells[index];
        if (nepers == 0)
        {
            return (0, level, tilt, -logBound);
        }

        double before = index > 0 ? cumulative[index - 1] : 0;
        double z = centre + (width * (((uniform - before) / (cumulative[index] - before)) - 0.5));
        return (z, LevelAt(z), tilt, (0.5 * (centre - z) * (centre + z)) - logBound);
    }

    /// <summary>
    /// About how many tilts a link needs. Its cells span some ten deviations of the local mean, and take two if that moves.
    /// </summary>
    public static double UsualTilts(Link link)
    {
        double cells = link.IsShadowed ? 10 * Math.Max(1, link.ShadowingNepers) / WidestCell : 1;
        return link.Motion is null ? cells : 2 * cells;
    }

    private static double LogShare(Cell cell) => cell.LogBound - (0.5 * cell.Centre * cell.Centre);

    private double LevelAt(double z, double ofRest = 0)
    {
        double threshold = level * Portable.Exp(shadowing.ShadowDepth((share * z) + ofRest));
        return toDrawn?.Of(threshold) ?? threshold;
    }

    /// <param name="Centre">Its z.</param>
    /// <param name="Tilt">Its tilt.</param>
    /// <param name="LogBound">The logarithm of the factor on the density by which it is drawn.</param>
    private sealed record Cell(double Centre, RunTilt Tilt, double LogBound);
}

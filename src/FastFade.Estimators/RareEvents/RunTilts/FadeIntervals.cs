using FastFade.Core.Dynamics;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.RareEvents.RunTilts;

/// <summary>For each path, how far its first coordinate may move with its run faded, and with its last sample faded.</summary>
/// <remarks>
/// A move δ makes a sample's power a·δ² + 2b·δ + its own, so that the sample is faded on one interval. A run is faded on the
/// intersection of its samples' intervals, and under selection on that of all branches' too. An empty one has its ends reversed.
/// </remarks>
internal sealed class FadeIntervals
{
    /// <summary>A sample that the coordinate does not move gets this slope, so that its interval is all or nothing.</summary>
    private const double MinSlope = 1e-100;

    private readonly GaussianLink link;
    private readonly Backend backend;
    private readonly int paths;
    private readonly (double InPhase, double Quadrature)[] slopes;
    private readonly AlignedBuffer powers;

    /// <summary>Four rows: the lower and the upper end for the run, and then for the last sample.</summary>
    private readonly AlignedBuffer ends;

    public FadeIntervals(FadeRun run, int paths, Backend backend)
    {
        link = run.Link;
        this.paths = paths;
        this.backend = backend;
        int rows = run.Faded + 1;
        double scale = link.Deviation(0, 0) / Math.Sqrt(link.Sums);
        double[][] weights = run.BasisOf(0).Weights;
        (double, double) SlopeAt(int row)
        {
            double inPhase = scale * weights[row][0];
            double quadrature = link.Components > 1 ? scale * weights[rows + row][0] : 0;
            return (Math.Abs(inPhase) < MinSlope ? MinSlope : inPhase, quadrature);
        }

        slopes = [.. Enumerable.Range(0, rows).Select(SlopeAt)];
        powers = new(rows * paths);
        ends = new(4 * paths);
    }

    public (double Lower, double Upper) OfRun(int path) => (ends.Span[path], ends.Span[paths + path]);

    public (double Lower, double Upper) OfLast(int path) => (ends.Span[(2 * paths) + path], ends.Span[(3 * paths) + path]);

    /// <summary>Finds them from the eigen-branches' gains. It allocates nothing.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Find(BranchGains gains, AlignedBuffer thresholds)
    {
        for (int row = 0; row < 4; row++)
        {
            ends.Span.Slice(row * paths, paths).Fill(row % 2 == 0 ? double.NegativeInfinity : double.PositiveInfinity);
        }

        if (link.Sums > 1)
        {
            gains.Mix();
        }

        for (int sum = 0; sum < link.Sums; sum++)
        {
            int first = sum * link.ProcessesPerBranch;
            gains.SumSquares(first, link.Processes / link.Sums, powers);
            backend.Run(new Narrowing(this, gains.Plane(first), gains.Plane(first + link.Components - 1), thresholds));
        }
    }

    private readonly struct Narrowing(
        FadeIntervals owner, AlignedBuffer inPhase, AlignedBuffer quadrature, AlignedBuffer thresholds) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int perRow = owner.paths / V.Count;
            Span<V> power = owner.powers.As<V>(inPhase.Length);
            Span<V> level = thresholds.As<V>(inPhase.Length);
            Span<V> i = inPhase.As<V>(inPhase.Length);
            Span<V> q = quadrature.As<V>(inPhase.Length);
            Span<V> ends = owner.ends.As<V>(owner.ends.Length);
            for (int row = 0; row < owner.slopes.Length; row++)
            {
                var (ofI, ofQ) = owner.slopes[row];
                double overCurvature = 1 / ((ofI * ofI) + (ofQ * ofQ));
                Span<V> lower = ends[(row == owner.slopes.Length - 1 ? 2 * perRow : 0)..];
                Span<V> upper = lower[perRow..];
                for (int lane = 0; lane < perRow; lane++)
                {
                    int at = (row * perRow) + lane;
                    V centre = V.Fma(ofI, i[at], ofQ * q[at]) * -overCurvature;
                    V square = V.Fma(level[at] - power[at], overCurvature, centre * centre);
                    V halfWidth = V.Select(V.Less(0.0, square), V.Sqrt(square), double.NegativeInfinity);
                    lower[lane] = VectorMath.AtLeast(centre - halfWidth, lower[lane]);
                    upper[lane] = VectorMath.AtMost(centre + halfWidth, upper[lane]);
                }
            }
        }
    }
}

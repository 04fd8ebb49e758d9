using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Estimators.RareEvents.RunTilts;

/// <summary>One thread's workspace for drawing a block of tilted runs. No member allocates.</summary>
/// <remarks>
/// The first coordinate is not left to chance. Given all the others, its own law is integrated over the values that fade the run.
/// So a fade is seen to end even where samples are so close that few of the drawn runs would end by themselves.
/// </remarks>
internal sealed class TiltedRuns
{
    public const int Paths = LinkBlock.UsualPaths;

    private readonly FadeRun run;
    private readonly Backend backend;
    private readonly BranchGains gains;
    private readonly FadeIntervals intervals;
    private readonly int groupLength;

    /// <summary>A row of ones, and then the standard normals of one group.</summary>
    private readonly AlignedBuffer normals;

    /// <summary>
    /// For each path, the squares of its normals less those of its coordinates: twice its log-likelihood ratio.
    /// </summary>
    private readonly AlignedBuffer squares = new(Paths);

    public TiltedRuns(FadeRun run, Backend backend)
    {
        this.run = run;
        this.backend = backend;
        Random = new(Paths, backend);
        gains = new(run.Link, run.Faded + 1, Paths, backend);
        run.Means.CopyTo(gains.Means, 0);
        intervals = new(run, Paths, backend);
        groupLength = Backends.Padded(Math.Max(run.BasisOf(0).Size, run.BasisOf(1).Size), 2) * Paths;
        normals = new(Paths + groupLength);
        normals.Span[..Paths].Fill(1);
        Thresholds = new((run.Faded + 1) * Paths);
        Coordinates = new(run.Sources.Groups * groupLength);
    }

    public RandomStreams Random { get; }

    /// <summary>The threshold on the power at each sample of each path. The caller sets them.</summary>
    public AlignedBuffer Thresholds { get; }

    /// <summary>The rows of one group after another, with equal room for each.</summary>
    public AlignedBuffer Coordinates { get; }

    [MethodImpl(Backends.HotLoop)]
    public void Draw(RunTilt tilt)
    {
        squares.Span.Clear();
        for (int group = 0; group < run.Sources.Groups; group++)
        {
            RunBasis basis = run.BasisOf(group);
            AlignedBuffer coordinates = Coordinates.Slice(group * groupLength, basis.Size * Paths);
            Random.DrawRows(normals.From(Paths));
            tilt[group].Drawing.Multiply(backend, normals, coordinates, Paths);
            basis.Samples.Multiply(backend, coordinates, gains.Group(group), Paths);
            int skipped = group == 0 ? Paths : 0;
            backend.Run(new Comparing(normals.From(Paths + skipped), coordinates.From(skipped), squares));
        }

        gains.Scale();
        intervals.Find(gains, Thresholds);
    }

    /// <summary>The logarithm of the likelihood ratio of all of a path's coordinates but the first.</summary>
    public double LogWeight(int path, RunTilt tilt) => (squares.Span[path] / 2) - tilt.LogShrinkage;

    /// <summary>The values of the first coordinate that fade a path's run.</summary>
    public Stretch Faded(int path)
    {
        var (lower, upper) = intervals.OfRun(path);
        return new(Coordinates.Span[path], lower, upper);
    }

    /// <summary>Those of them at which the last sample is clear. They lie on both sides of those at which it is faded.</summary>
    public (Stretch Below, Stretch Above) Ending(int path)
    {
        Stretch faded = Faded(path);
        var (lower, upper) = intervals.OfLast(path);
        return lower < upper
            ? (faded with { Upper = Math.Min(faded.Upper, lower) }, faded with { Lower = Math.Max(faded.Lower, upper) })
            : (faded, default);
    }

    private readonly struct Comparing(AlignedBuffer normals, AlignedBuffer coordinates, AlignedBuffer squares) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> sum = squares.As<V>(Paths);
            Span<V> drawn = normals.As<V>(coordinates.Length);
            Span<V> moved = coordinates.As<V>(coordinates.Length);
            for (int row = 0; row < moved.Length; row += sum.Length)
            {
                for (int n = 0; n < sum.Length; n++)
                {
                    sum[n] = V.Fma(drawn[row + n] - moved[row + n], drawn[row + n] + moved[row + n], sum[n]);
                }
            }
        }
    }
}

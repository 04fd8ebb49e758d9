using FastFade.Core.Special;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Receivers;

namespace FastFade.Estimators.RareEvents.Scores;

/// <summary>One thread's workspace for the windows of a <see cref="ScoreRun"/>. No member allocates.</summary>
/// <remarks>
/// It draws plain paths, and keeps only the part of each that is independent of Z. A sample is then faded while Z is below a
/// limit of its own. So a run ends at a place for the Z between two limits, and the chance of that is known.
/// </remarks>
internal sealed class ScoreRunSampler(ScoreRun run, ulong seed, Backend backend)
{
    public const int Paths = LinkBlock.UsualPaths;

    private readonly ScoreRun run = run;
    private readonly ScorePaths scores = new(run.Channel, run.Sources, Paths, backend);

    /// <summary>The scores of the window, which then give way to the limits on Z.</summary>
    private readonly AlignedBuffer rows = new((run.Faded + run.Places) * Paths);

    /// <summary>The chance that a run is faded, and that the sample after it is clear too, from some blocks of paths.</summary>
    [MethodImpl(Backends.HotLoop)]
    public (double Faded, double Ending) Draw(long firstBlock, int blocks)
    {
        double faded = 0;
        double ending = 0;
        for (long block = firstBlock; block < firstBlock + blocks; block++)
        {
            scores.Reset(seed, block * Paths);
            scores.Fill(rows);
            backend.Run(new Limits(this));
            ReadOnlySpan<double> ofRuns = rows.Span[..(run.Places * Paths)];
            ReadOnlySpan<double> ofNext = rows.Span[(run.Faded * Paths)..];
            for (int at = 0; at < ofRuns.Length; at++)
            {
                double halfWidth = (ofRuns[at] - ofNext[at]) / 2;
                ending += halfWidth > 0 ? Gaussian.Mass(ofNext[at] + halfWidth, halfWidth) : 0;
            }

            // Neighbouring runs are faded nearly alike, so the middle one stands for them all.
            foreach (double limit in ofRuns.Slice(run.Places / 2 * Paths, Paths))
            {
                faded += Gaussian.Above(-limit);
            }
        }

        return (faded / (blocks * Paths), ending / ((double)blocks * Paths * run.Places));
    }

    /// <summary>
    /// Leaves the limit of the run from each place in that place's row, and each later sample's own in its row.
    /// </summary>
    private readonly struct Limits(ScoreRunSampler owner) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            ScoreRun run = owner.run;
            int perRow = Paths / V.Count;
            for (int lane = 0; lane < perRow; lane++)
            {
                Span<V> column = owner.rows.As<V>(owner.rows.Length)[lane..];
                V z = run.Direction.Of<V>(column, perRow);

                // Every run holds the last sample of the first run, so its least limit has a part on each side of that.
                V score = run.Score;
                V least = double.PositiveInfinity;
                for (int row = run.Faded - 1; row >= 0; row--)
                {
                    least = V.Min(least, V.Fma(score - column[row * perRow], run.InverseShape[row], z));
                    column[row * perRow] = least;
                }

                least = double.PositiveInfinity;
                for (int place = 0; place < run.Places; place++)
                {
                    int next = place + run.Faded;
                    column[place * perRow] = V.Min(column[place * perRow], least);
                    column[next * perRow] = V.Fma(score - column[next * perRow], run.InverseShape[next], z);
                    least = V.Min(least, column[next * perRow]);
                }
            }
        }
    }
}

using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;
using FastFade.Simd.Receivers;

namespace FastFade.Estimators.RareEvents.Scores;

/// <summary>
/// The threshold on the fast fading at each sample of a run, under a local mean that moves. No member allocates.
/// </summary>
/// <remarks>The caller sets the score's part along one direction, and the rest of it is drawn as it comes.</remarks>
/// <param name="problem">The channel, and the threshold on its level.</param>
/// <param name="sources">What makes the score.</param>
/// <param name="direction">The direction, which spans the run.</param>
/// <param name="backend">The vector width.</param>
internal sealed class MovingThresholds(FadeProblem problem, LinkSources sources, ScoreDirection direction, Backend backend)
{
    private const int Paths = LinkBlock.UsualPaths;

    private readonly ScorePaths scores = new(problem.Channel, sources, Paths, backend);

    /// <summary>Writes a row for each sample, for a block of paths whose Z has some value.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Write(ulong seed, long firstPath, double z, AlignedBuffer thresholds)
    {
        scores.Reset(seed, firstPath);
        scores.Fill(thresholds);
        backend.Run(new Conditioning(direction, z, thresholds));
        LocalMeanFactors.Write(problem.Channel.Link, backend, thresholds, problem.PowerThreshold, exponent: -1, thresholds);
        if (problem.Channel.Map is { } map)
        {
            MappedBranches.Apply(map.Inverse, backend, thresholds);
        }
    }

    private readonly struct Conditioning(ScoreDirection direction, double z, AlignedBuffer rows) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int perRow = Paths / V.Count;
            for (int lane = 0; lane < perRow; lane++)
            {
                Span<V> column = rows.As<V>(rows.Length)[lane..];
                V shift = z - direction.Of<V>(column, perRow);
                for (int row = 0; row < direction.Shape.Length; row++)
                {
                    column[row * perRow] = V.Fma(direction.Shape[row], shift, column[row * perRow]);
                }
            }
        }
    }
}

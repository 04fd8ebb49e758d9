using FastFade.Simd.Lanes;

namespace FastFade.Simd.Tallies;

/// <summary>
/// Counts the samples at which a run of faded samples has reached a minimum length, and the ends of such runs. No member
/// allocates.
/// </summary>
/// <param name="minRun">The samples of a run that is long enough.</param>
/// <param name="paths">The windows of a block.</param>
/// <param name="backend">The vector width.</param>
internal sealed class LongRunCounter(int minRun, int paths, Backend backend)
{
    private readonly AlignedBuffer runs = new(paths), longRuns = new(paths), endings = new(paths);

    /// <summary>The level below which each path is faded.</summary>
    public AlignedBuffer Thresholds { get; } = new(paths);

    /// <summary>The two counts, as means over the paths of a block that is at time 0.</summary>
    [MethodImpl(Backends.HotLoop)]
    public (double LongRuns, double Endings) Count(ILevelPaths block, int samples)
    {
        runs.Span.Clear();
        longRuns.Span.Clear();
        endings.Span.Clear();
        for (int done = 0; done < samples; done += block.ChunkSamples)
        {
            int rows = Math.Min(block.ChunkSamples, samples - done);
            backend.Run(new Kernel(this, block.NextLevels().Slice(0, rows * paths), minRun));
        }

        return (Mean(longRuns), Mean(endings));
    }

    private static double Mean(AlignedBuffer counts)
    {
        double sum = 0;
        foreach (double count in counts.Span)
        {
            sum += count;
        }

        return sum / counts.Length;
    }

    private readonly struct Kernel(LongRunCounter owner, AlignedBuffer levels, int minRun) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int length = owner.Thresholds.Length;
            Span<V> threshold = owner.Thresholds.As<V>(length);
            Span<V> run = owner.runs.As<V>(length);
            Span<V> longRuns = owner.longRuns.As<V>(length);
            Span<V> endings = owner.endings.As<V>(length);
            V tooShort = minRun - 1;
            V one = 1.0;
            for (Span<V> rest = levels.As<V>(levels.Length); !rest.IsEmpty; rest = rest[threshold.Length..])
            {
                for (int n = 0; n < threshold.Length; n++)
                {
                    V wasLong = V.Less(tooShort, run[n]);
                    run[n] = (run[n] + one) & V.Less(rest[n], threshold[n]);
                    endings[n] += one & wasLong & V.Less(run[n], one);
                    longRuns[n] += one & V.Less(tooShort, run[n]);
                }
            }
        }
    }
}

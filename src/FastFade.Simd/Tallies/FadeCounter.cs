using FastFade.Simd.Lanes;

namespace FastFade.Simd.Tallies;

/// <summary>Counts each path's faded samples, or its longest run of them, chunk by chunk. No member allocates.</summary>
internal sealed class FadeCounter(FadeQuantity quantity, int paths, Backend backend, Precision precision = Precision.Double)
{
    /// <summary>The faded samples in a row at the latest one.</summary>
    private readonly AlignedBuffer runs = new(paths);

    /// <summary>The level below which each path is faded.</summary>
    public AlignedBuffer Thresholds { get; } = new(paths);

    /// <summary>Whole numbers, held as doubles to stay in lanes.</summary>
    public AlignedBuffer Counts { get; } = new(paths);

    /// <summary>In floats, the smallest distance of any level from the threshold.</summary>
    public AlignedBuffer Nearest { get; } = new(precision == Precision.Single ? paths : 0);

    /// <summary>Runs paths that are at time 0 through a window, for each of some counters.</summary>
    [MethodImpl(Backends.HotLoop)]
    public static void Count(
        ILevelPaths block, int samples, CancellationToken cancellation, params ReadOnlySpan<FadeCounter> counters)
    {
        foreach (FadeCounter counter in counters)
        {
            counter.Counts.Span.Clear();
            counter.runs.Span.Clear();
            counter.Nearest.Floats.Fill(float.PositiveInfinity);
        }

        for (int done = 0; done < samples; done += block.ChunkSamples)
        {
            cancellation.ThrowIfCancellationRequested();
            AlignedBuffer levels = block.NextLevels();
            foreach (FadeCounter counter in counters)
            {
                counter.Add(levels, Math.Min(block.ChunkSamples, samples - done));
            }
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void Add(AlignedBuffer levels, int rows)
    {
        if (quantity == FadeQuantity.Longest)
        {
            backend.Run(precision, new Kernel<ITally.Longest>(this, levels.Slice(0, rows * paths)));
        }
        else
        {
            backend.Run(precision, new Kernel<ITally.Total>(this, levels.Slice(0, rows * paths)));
        }
    }

    /// <summary>It goes down each column of the levels, so that what it keeps stays in registers.</summary>
    private readonly struct Kernel<TTally>(FadeCounter owner, AlignedBuffer levels) : IKernel
        where TTally : ITally
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int length = owner.Counts.Length;
            Span<V> level = levels.As<V>(levels.Length);
            Span<V> counts = owner.Counts.As<V>(length);
            Span<V> runs = owner.runs.As<V>(length);
            Span<V> distances = owner.Nearest.As<V>(owner.Nearest.Length);
            for (int n = 0; n < counts.Length; n++)
            {
                V threshold = owner.Thresholds.As<V>(length)[n];
                V count = counts[n];
                V run = runs[n];
                V nearest = V.IsSingle ? distances[n] : default;
                for (int at = n; (uint)at < (uint)level.Length; at += counts.Length)
                {
                    TTally.Add(ref count, ref run, level[at], threshold);
                    if (V.IsSingle)
                    {
                        nearest = V.MinAbs(nearest, level[at] - threshold);
                    }
                }

                counts[n] = count;
                runs[n] = run;
                if (V.IsSingle)
                {
                    distances[n] = nearest;
                }
            }
        }
    }
}

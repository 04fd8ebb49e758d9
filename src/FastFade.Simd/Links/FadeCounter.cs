using FastFade.Simd.Lanes;

namespace FastFade.Simd.Links;

/// <summary>
/// Counts the faded samples of a block of paths, or the most in a row, as their powers come. No member allocates.
/// </summary>
internal sealed class FadeCounter(FadeQuantity quantity, int paths, Backend backend)
{
    /// <summary>The faded samples in a row at the latest one.</summary>
    private readonly AlignedBuffer runs = new(paths);

    /// <summary>The power below which each path is faded.</summary>
    public AlignedBuffer Levels { get; } = new(paths);

    /// <summary>Whole numbers, held as doubles to stay in lanes.</summary>
    public AlignedBuffer Counts { get; } = new(paths);

    /// <summary>Runs paths that are at time 0 through a window, for each of some counters.</summary>
    [MethodImpl(Backends.HotLoop)]
    public static void Count(
        IPowerPaths block, int samples, CancellationToken cancellation, params ReadOnlySpan<FadeCounter> counters)
    {
        foreach (FadeCounter counter in counters)
        {
            counter.Counts.Span.Clear();
            counter.runs.Span.Clear();
        }

        for (int done = 0; done < samples; done += block.ChunkSamples)
        {
            cancellation.ThrowIfCancellationRequested();
            AlignedBuffer powers = block.NextPowers();
            foreach (FadeCounter counter in counters)
            {
                counter.Add(powers, Math.Min(block.ChunkSamples, samples - done));
            }
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void Add(AlignedBuffer powers, int rows)
    {
        if (quantity == FadeQuantity.Longest)
        {
            backend.Run(new Longest(powers.Slice(0, rows * paths), Levels, runs, Counts));
        }
        else
        {
            backend.Run(new Total(powers.Slice(0, rows * paths), Levels, Counts));
        }
    }

    private readonly struct Total(AlignedBuffer powers, AlignedBuffer levels, AlignedBuffer counts) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> faded = counts.As<V>(counts.Length);
            Span<V> level = levels.As<V>(counts.Length)[..faded.Length];
            for (Span<V> rest = powers.As<V>(powers.Length); !rest.IsEmpty; rest = rest[faded.Length..])
            {
                Span<V> power = rest[..faded.Length];
                for (int n = 0; n < faded.Length; n++)
                {
                    faded[n] = V.CountLess(faded[n], power[n], level[n]);
                }
            }
        }
    }

    private readonly struct Longest(
        AlignedBuffer powers, AlignedBuffer levels, AlignedBuffer runs, AlignedBuffer longest) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> run = runs.As<V>(runs.Length);
            Span<V> best = longest.As<V>(runs.Length)[..run.Length];
            Span<V> level = levels.As<V>(runs.Length)[..run.Length];
            for (Span<V> rest = powers.As<V>(powers.Length); !rest.IsEmpty; rest = rest[run.Length..])
            {
                Span<V> power = rest[..run.Length];
                for (int n = 0; n < run.Length; n++)
                {
                    V length = (run[n] + 1.0) & V.Less(power[n], level[n]);
                    run[n] = length;
                    best[n] = VectorMath.AtLeast(length, best[n]);
                }
            }
        }
    }
}

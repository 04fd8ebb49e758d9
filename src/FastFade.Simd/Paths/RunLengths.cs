using FastFade.Simd.Lanes;

namespace FastFade.Simd.Paths;

/// <summary>Finds the most faded samples in a row on each path of a block, under any stepper.</summary>
internal static class RunLengths
{
    /// <summary>Takes a block from sample 0 through some steps, and leaves the lengths in place of its counts.</summary>
    [MethodImpl(Backends.HotLoop)]
    public static void Count(PathBlock block, Stepper stepper, int steps)
    {
        AlignedBuffer current = block.Runs[0];
        AlignedBuffer longest = block.Runs[1];
        current.Span.Clear();
        longest.Span.Clear();
        block.Run(new Extending(block, current, longest));
        for (int sample = 0; sample < steps; sample++)
        {
            stepper.Advance(block, sample);
            block.Run(new Extending(block, current, longest));
        }

        longest.Span.CopyTo(block.Faded.Span);
    }

    /// <summary>Extends or ends each run. It clears the block's counts, so that the next step leaves 1 or 0 there.</summary>
    private readonly struct Extending(PathBlock block, AlignedBuffer current, AlignedBuffer longest) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int count = block.Count;
            Span<V> faded = block.Faded.As<V>(count);
            Span<V> run = current.As<V>(count);
            Span<V> best = longest.As<V>(count);
            for (int n = 0; n < faded.Length; n++)
            {
                run[n] = V.Fma(run[n], faded[n], faded[n]);
                best[n] = V.Max(run[n], best[n]);
                faded[n] = 0.0;
            }
        }
    }
}

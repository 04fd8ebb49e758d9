using FastFade.Core.Threading;

namespace FastFade.Pde.Scheduling;

/// <summary>
/// Runs blocks of a recursion on many threads, where each block at each level needs the block before it to have passed
/// that level. A block stays in one core's cache from its first level to its last.
/// </summary>
internal sealed class Wavefront
{
    /// <summary>Counters lie a cache line apart.</summary>
    private const int Spacing = 16;

    private readonly int[] passed;
    private readonly CancellationToken cancellation;

    private Wavefront(int blocks, CancellationToken cancellation)
    {
        passed = new int[blocks * Spacing];
        this.cancellation = cancellation;
    }

    /// <summary>Calls <paramref name="run"/>(front, worker, block) for each block.</summary>
    public static void Run(int blocks, int threads, Action<Wavefront, int, int> run, CancellationToken cancellation)
    {
        Wavefront front = new(blocks, cancellation);
        Workers.ForEach(
            blocks,
            threads,
            (worker, job) =>
            {
                int block = (int)job;
                try
                {
                    run(front, worker, block);

                    // A block that ends early must still keep the next one from overtaking the one before.
                    front.Await(block, int.MaxValue - 1);
                }
                finally
                {
                    front.Pass(block, int.MaxValue - 1);
                }
            },
            cancellation);
    }

    /// <summary>Waits until the block before this one has passed a level.</summary>
    public void Await(int block, int level)
    {
        SpinWait spin = default;
        cancellation.ThrowIfCancellationRequested();
        while (block > 0 && Volatile.Read(ref passed[(block - 1) * Spacing]) <= level)
        {
            spin.SpinOnce(sleep1Threshold: -1);
        }
    }

    public void Pass(int block, int level) => Volatile.Write(ref passed[block * Spacing], level + 1);
}

using FastFade.Core.Threading;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Exact;

/// <summary>
/// The chance of r faded samples in a row. With v(x, j) that chance after a state x that leaves a run j samples short,
/// one sample earlier it is the expectation of v(·, j − 1) inside the disc and of v(·, r) outside it, where the run starts
/// again. So each r has a recursion of its own. As in <see cref="CountRecursion"/>, every term is positive.
/// </summary>
/// <param name="levels">The samples that are random.</param>
/// <param name="counts">For each wanted run, the faded samples that it still needs, in ascending order.</param>
/// <param name="given">The faded samples that the start supplies: 0 or 1.</param>
internal sealed class LongestRunRecursion(int levels, int[] counts, int given) : ICountPlan
{
    public double BlockSteps { get; } = counts.Sum(count => (double)Blocks(count + given) * (levels - count + CountRow.Width));

    public int Jobs => counts.Length;

    public double Doubles(ChainSize size, int threads) => size.Rows * CountRow.Width * Blocks(counts[^1] + given) * threads;

    public double[] Run(Chain chain, double approach, Backend backend, int threads, ProgressMeter meter)
    {
        double[] atLeast = new double[levels];
        var workspaces = new Workspace?[threads];
        long done = 0;
        void Stepped()
        {
            meter.Cancellation.ThrowIfCancellationRequested();
            meter.Report(Interlocked.Increment(ref done) / BlockSteps);
        }

        Workers.ForEach(
            counts.Length,
            threads,
            (worker, job) =>
            {
                Workspace space = workspaces[worker] ??= new(chain, Blocks(counts[^1] + given), backend);
                int count = counts[job];
                atLeast[count - 1] = space.Solve(new(levels, [count, count + given]), count, given, approach, Stepped);
            },
            meter.Cancellation);
        return atLeast;
    }

    private static int Blocks(int run) => ((run - 1) / CountRow.Width) + 1;

    private sealed class Workspace(Chain chain, int blocks, Backend backend)
    {
        private readonly AlignedBuffer values = new(CountRow.Width * chain.Rows * blocks);
        private readonly AlignedBuffer scratch = new(CountRow.Width * chain.ScratchRows);
        private readonly double[] edges = new double[chain.DiscRows];
        private readonly double[] restarts = new double[chain.Rows];

        [MethodImpl(Backends.HotLoop)]
        public double Solve(CountSchedule schedule, int count, int given, double approach, Action stepped)
        {
            CountRow.In(values)[..(schedule.Blocks * chain.Rows)].Clear();
            var (last, column) = Math.DivRem(count + given - 1, CountRow.Width);
            for (int level = 0; level < schedule.Levels; level++)
            {
                Span<CountRow> whole = Block(last);
                for (int node = 0; node < restarts.Length; node++)
                {
                    restarts[node] = whole[node][column];
                }

                Array.Fill(edges, CountRecursion.One);
                for (int block = 0; block < schedule.Blocks && CountSchedule.FirstLevel(block) <= level; block++)
                {
                    if (level <= schedule.LastLevel(block))
                    {
                        backend.Run(new CountShift(Block(block)[..chain.DiscRows], edges, overlaps: false));
                        backend.Run(new Restarting(Block(block), restarts, chain.DiscRows, chain.OverlapsDisc));
                    }

                    if (level < Math.Min(schedule.LastLevel(block), schedule.Levels - 1))
                    {
                        chain.Step(
                            backend, Block(block), CountRow.In(scratch), isApproaching: schedule.Levels - level <= approach);
                        stepped();
                    }
                }
            }

            CountRow result = default;
            chain.Entry.Multiply(backend, Block((count - 1) / CountRow.Width), new(ref result));
            return result[(count - 1) % CountRow.Width] / CountRecursion.One;
        }

        private Span<CountRow> Block(int block) => CountRow.In(values).Slice(block * chain.Rows, chain.Rows);
    }

    /// <summary>
    /// Sets the nodes outside the disc to the value of a new run. Where they overlap the disc, it subtracts that value from the
    /// disc's rows, which hold corrections.
    /// </summary>
    private readonly ref struct Restarting(Span<CountRow> values, double[] restarts, int discRows, bool overlaps) : IKernel
    {
        private readonly Span<CountRow> values = values;

        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            for (int node = overlaps ? 0 : discRows; node < values.Length; node++)
            {
                V restart = restarts[node];
                for (int lane = 0; lane < CountRow.Width; lane += V.Count)
                {
                    ref V value = ref CountRow.At<V>(values[node], lane);
                    value = node < discRows ? value - restart : restart;
                }
            }
        }
    }
}

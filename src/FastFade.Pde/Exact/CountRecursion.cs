using FastFade.Pde.Scheduling;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Exact;

/// <summary>
/// The law of the count at one resolution. With v_r(x, j) the chance of at least j faded samples among the r after x,
/// v_(r+1)(·, j) is the expectation of v_r(·, j) outside the disc and of v_r(·, j − 1) inside it. Every term is positive,
/// so tiny probabilities keep their relative accuracy.
/// </summary>
internal sealed class CountRecursion(Chain chain, CountSchedule schedule, double approach, Backend backend)
{
    /// <summary>Represents a probability of 1. The scaling keeps 1e-300, and the terms of its sum, from underflow.</summary>
    public static readonly double One = Math.ScaleB(1, 800);

    /// <summary>For each level and disc node, the value at the highest count of the latest block to pass that level.</summary>
    private readonly double[] edges = new double[schedule.Levels * chain.DiscRows];

    /// <summary>Receives a block's values at a level, on the thread that made them.</summary>
    public delegate void Observer(int level, int block, ReadOnlySpan<CountRow> values);

    public Observer? Observe { get; init; }

    /// <summary>Entry j − 1 is the chance of at least j faded samples, for each j that the schedule wants.</summary>
    public double[] Run(int threads, Action<double> report, CancellationToken cancellation)
    {
        double[] atLeast = new double[schedule.Blocks * CountRow.Width];
        var workspaces = new AlignedBuffer?[threads];
        long done = 0;
        Array.Fill(edges, One);
        Wavefront.Run(
            schedule.Blocks,
            threads,
            (front, worker, block) =>
            {
                AlignedBuffer workspace = workspaces[worker] ??= new(CountRow.Width * (chain.Rows + chain.ScratchRows));
                Span<CountRow> rows = CountRow.In(workspace);
                CountRow result = RunBlock(front, block, rows[..chain.Rows], rows[chain.Rows..]);
                for (int column = 0; column < CountRow.Width; column++)
                {
                    atLeast[(block * CountRow.Width) + column] = result[column] / One;
                }

                int steps = schedule.LastLevel(block) - CountSchedule.FirstLevel(block);
                report(Interlocked.Add(ref done, steps) / schedule.BlockSteps);
            },
            cancellation);
        return atLeast;
    }

    [MethodImpl(Backends.HotLoop)]
    private CountRow RunBlock(Wavefront front, int block, Span<CountRow> values, Span<CountRow> scratch)
    {
        CountRow result = default;
        values.Clear();
        for (int level = CountSchedule.FirstLevel(block); level <= schedule.LastLevel(block) && level < schedule.Levels; level++)
        {
            front.Await(block, level);
            backend.Run(new CountShift(values[..chain.DiscRows], edges.AsSpan(level * chain.DiscRows), chain.OverlapsDisc));
            front.Pass(block, level);
            if (level == schedule.Levels - 1)
            {
                chain.Entry.Multiply(backend, values, new(ref result));
            }
            else if (level < schedule.LastLevel(block))
            {
                chain.Step(backend, values, scratch, isApproaching: schedule.Levels - level <= approach);
                Observe?.Invoke(level + 1, block, values);
            }
        }

        return result;
    }
}

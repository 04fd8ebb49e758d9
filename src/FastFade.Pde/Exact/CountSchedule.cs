using FastFade.Core.Threading;

namespace FastFade.Pde.Exact;

/// <summary>
/// The part of the recursion that some counts need. Level r holds the chance of at least j faded samples among r more,
/// and block b holds the <see cref="CountRow.Width"/> values of j after b × that width.
/// </summary>
internal sealed class CountSchedule : ICountPlan
{
    private readonly int[] lastLevels;

    /// <param name="levels">The samples that are random.</param>
    /// <param name="counts">The wanted values of j at the last level, rising, from 1 to <paramref name="levels"/>.</param>
    public CountSchedule(int levels, int[] counts)
    {
        Levels = levels;
        lastLevels = new int[counts.Length == 0 ? 0 : ((counts[^1] - 1) / CountRow.Width) + 1];
        for (int block = 0, next = 0; block < lastLevels.Length; block++)
        {
            while (counts[next] <= FirstLevel(block))
            {
                next++;
            }

            // A count rises by at most one a level, so a block is of no use once it cannot reach the next wanted count.
            lastLevels[block] = levels - Math.Max(0, counts[next] - FirstLevel(block + 1));
            BlockSteps += lastLevels[block] - FirstLevel(block);
        }
    }

    public int Levels { get; }

    public int Blocks => lastLevels.Length;

    public double BlockSteps { get; }

    public int Jobs => Blocks;

    /// <summary>Up to this level, a block's values are all 0.</summary>
    public static int FirstLevel(int block) => block * CountRow.Width;

    public int LastLevel(int block) => lastLevels[block];

    public double Doubles(ChainSize size, int threads) => (size.Rows * CountRow.Width * threads) + (size.DiscRows * Levels);

    public double[] Run(Chain chain, double approach, Backend backend, int threads, ProgressMeter meter) =>
        new CountRecursion(chain, this, approach, backend).Run(threads, meter.Report, meter.Cancellation);
}

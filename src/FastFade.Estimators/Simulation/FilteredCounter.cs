using System.Numerics;
using System.Runtime.InteropServices;
using FastFade.Simd.Filter;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;
using FastFade.Simd.Receivers;

namespace FastFade.Estimators.Simulation;

/// <summary>
/// Gives the counts of doubles at nearly the speed of floats. A count depends only on which side of the threshold each sample
/// lies, so a path is walked in floats, and again in doubles only where it came within their error of the threshold.
/// </summary>
/// <remarks>The idea is that of the filtered predicates of Shewchuk (1997).</remarks>
internal sealed class FilteredCounter : IBlockCounter
{
    /// <summary>The paths of one call. Their doubtful ones go together, and so fill whole vectors.</summary>
    private const int MaxPaths = 2048;

    private const int BitsPerWord = 64;

    private readonly IFloatPass pass;
    private readonly FloatBound bound;
    private readonly IBlockCounter inDoubles;
    private readonly ulong seed;
    private readonly double powerThreshold;
    private readonly LocalMeans? shadowing;

    /// <summary>Each path's level, and each lane's tolerance.</summary>
    private readonly AlignedBuffer levels, tolerances;

    /// <summary>A bit for each lane of the pass, which is set where its count is not sure.</summary>
    private readonly ulong[] unsure;

    /// <summary>The offsets of the doubtful paths, as words, with room for a last block that is not full.</summary>
    private readonly AlignedBuffer doubtful = new(MaxPaths + FadeSampler.BlockSize);

    public FilteredCounter(FadeProblem problem, ulong seed, IFloatPass pass, FloatBound bound, IBlockCounter inDoubles)
    {
        this.pass = pass;
        this.bound = bound;
        this.inDoubles = inDoubles;
        this.seed = seed;
        powerThreshold = problem.PowerThreshold;
        int paths = pass.Random.PathOfLane.Length;
        shadowing = LocalMeans.For(problem.Channel.Link, paths, Backend);
        levels = new(paths);
        tolerances = new(paths / 2);
        unsure = new ulong[paths / BitsPerWord];
        levels.Span.Fill(powerThreshold);
        SetLevels();
    }

    public Backend Backend => inDoubles.Backend;

    /// <summary>The paths that were walked again, in all calls.</summary>
    public long Rewalked { get; private set; }

    [MethodImpl(Backends.HotLoop)]
    public int Count(PathSet firstPath, long maxPaths, FadeCounts counts, CancellationToken cancellation)
    {
        int paths = (int)Math.Min(maxPaths, MaxPaths);
        int doubts = 0;
        for (int done = 0; done < paths; done += levels.Length)
        {
            long first = firstPath.First + done;
            if (shadowing is not null)
            {
                shadowing.Draw(seed, first);
                shadowing.Apply(powerThreshold, exponent: -1, levels);
                SetLevels();
            }

            // Nothing is cancelled within a call, which would leave the counts with the sure paths and without the others.
            pass.Random.Seed(seed, first);
            pass.Run(CancellationToken.None);
            doubts = Sort(counts, done, paths, doubts);
        }

        for (int done = 0; done < doubts;)
        {
            done += inDoubles.Count(new(firstPath.First, doubtful.From(done)), doubts - done, counts, CancellationToken.None);
        }

        Rewalked += doubts;
        return paths;
    }

    [MethodImpl(Backends.HotLoop)]
    private void SetLevels()
    {
        Span<float> narrowed = pass.Thresholds.Floats;
        for (int lane = 0; lane < levels.Length; lane++)
        {
            double level = levels.Span[pass.Random.PathOfLane[lane]];
            narrowed[lane] = (float)Math.Min(level / bound.Unit, FloatBound.LargestPower);
            tolerances.Floats[lane] = (float)(bound.Tolerance(level) / bound.Unit);
        }
    }

    /// <summary>
    /// Counts the sure paths of the last pass, and adds the others to the doubtful ones, whose new number it gives.
    /// </summary>
    [MethodImpl(Backends.HotLoop)]
    private int Sort(FadeCounts counts, int done, int paths, int doubts)
    {
        ReadOnlySpan<int> pathOfLane = pass.Random.PathOfLane;
        ReadOnlySpan<float> faded = pass.Counts.Floats;
        Span<long> offsets = MemoryMarshal.Cast<double, long>(doubtful.Span);
        Backend.Run(Precision.Single, new Doubting(this));
        for (int lane = 0; done + pathOfLane.Length > paths && lane < pathOfLane.Length; lane++)
        {
            unsure[lane / BitsPerWord] |= done + pathOfLane[lane] < paths ? 0 : 1UL << (lane % BitsPerWord);
        }

        // Nearly all are sure, so it is quickest to count them all and then take the others back.
        counts.Add(faded);
        for (int word = 0; word < unsure.Length; word++)
        {
            for (ulong bits = unsure[word]; bits != 0; bits &= bits - 1)
            {
                int lane = (word * BitsPerWord) + BitOperations.TrailingZeroCount(bits);
                counts.Add(float.ConvertToIntegerNative<int>(faded[lane]), paths: -1);
                if (done + pathOfLane[lane] < paths)
                {
                    offsets[doubts++] = done + pathOfLane[lane];
                }
            }
        }

        return doubts;
    }

    private readonly struct Doubting(FilteredCounter owner) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int length = owner.tolerances.Length;
            Span<V> tolerance = owner.tolerances.As<V>(length);
            Span<V> nearest = owner.pass.Nearest.As<V>(length);
            Span<V> hasNoOutlier = owner.pass.Random.HasNoOutlier.As<V>(length);
            int n = 0;
            foreach (ref ulong unsure in owner.unsure.AsSpan())
            {
                ulong sure = 0;
                for (int lane = 0; lane < BitsPerWord; lane += V.Count, n++)
                {
                    sure |= (ulong)V.Signs(V.Less(tolerance[n], nearest[n]) & hasNoOutlier[n]) << lane;
                }

                unsure = ~sure;
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using FastFade.Core.Checks;
using FastFade.Core.Problems;
using FastFade.Core.Results;

namespace FastFade;

/// <summary>
/// How many simulated paths had each number of faded samples. The counts are whole numbers, so accumulators merge
/// exactly and in any order. No member allocates, and none is thread-safe.
/// </summary>
public sealed class FadeCounts
{
    private readonly long[] histogram;
    private readonly FadeProblem? problem;

    /// <summary>Creates an empty accumulator for a problem with a number of steps.</summary>
    public FadeCounts(FadeProblem problem)
        : this((problem ?? throw new ArgumentNullException(nameof(problem))).Window) => this.problem = problem;

    /// <summary>An accumulator for paths that do not come from a channel, such as those of a caller's equation.</summary>
    internal FadeCounts(Window window)
    {
        Window = window;
        histogram = new long[window.Samples + 1];
    }

    /// <summary>The number of paths counted.</summary>
    public long Paths { get; private set; }

    /// <summary>Entry j is the number of paths with exactly j faded samples, for j = 0..N.</summary>
    [JsonIgnore]
    public ReadOnlySpan<long> Histogram => histogram;

    /// <summary>E[Z_N]. It is NaN until a path has been counted.</summary>
    public Estimate Mean
    {
        get
        {
            if (Paths == 0)
            {
                return Estimate.Unknown;
            }

            RunningMoments moments = MomentsOf(centre: null);
            return Scaled(moments.Mean, moments.StandardError, Window.SamplePeriod, Window.Samples);
        }
    }

    /// <summary>Var Z_N. It is NaN until a path has been counted.</summary>
    public Estimate Variance
    {
        get
        {
            if (Paths == 0)
            {
                return Estimate.Unknown;
            }

            RunningMoments moments = MomentsOf(centre: null);
            double error = MomentsOf(moments.Mean).StandardError;
            double samples = Window.Samples;
            return Scaled(moments.Variance, error, Window.SamplePeriod * Window.SamplePeriod, samples * samples / 2);
        }
    }

    internal Window Window { get; }

    /// <summary>P(Z_N &gt; <paramref name="fadeTime"/>).</summary>
    public Estimate Exceeding(double fadeTime)
    {
        int min = Window.SamplesToExceed(fadeTime);
        RequirePaths();
        long hits = 0;
        foreach (long paths in Histogram[min..])
        {
            hits += paths;
        }

        return min > Window.Samples ? Estimate.Certain(0) : Estimate.Proportion(hits, Paths);
    }

    /// <summary>Writes the whole curve: entry j is P(Z_N &gt; jΔt), for j = 0..N−1.</summary>
    public void CopyCcdfTo(Span<Estimate> destination)
    {
        Require.Count(destination.Length, Window.Samples, int.MaxValue, "The destination's length", nameof(destination));
        RequirePaths();
        long hits = Paths;
        for (int j = 0; j < Window.Samples; j++)
        {
            hits -= histogram[j];
            destination[j] = Estimate.Proportion(hits, Paths);
        }
    }

    /// <summary>Adds the paths of another accumulator of the same problem. The two must have counted different paths.</summary>
    public void Merge(FadeCounts other)
    {
        ArgumentNullException.ThrowIfNull(other);
        Require.That(other != this, nameof(other), "An accumulator cannot be merged into itself.");
        Require.That(other.BelongsTo(problem), nameof(other), "The counts belong to another problem.");
        for (int faded = 0; faded < histogram.Length; faded++)
        {
            Add(faded, other.histogram[faded]);
        }
    }

    /// <summary>Forgets all paths.</summary>
    public void Clear()
    {
        Array.Clear(histogram);
        Paths = 0;
    }

    internal bool BelongsTo(FadeProblem? other) => problem is null ? other is null : other?.IsSameAs(problem) == true;

    internal void Add(int faded, long paths)
    {
        histogram[faded] += paths;
        Paths += paths;
    }

    /// <summary>Counts one path for each entry, which is its number of faded samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Add<T>(ReadOnlySpan<T> faded)
        where T : IFloatingPoint<T>
    {
        foreach (T samples in faded)
        {
            histogram[T.ConvertToIntegerNative<int>(samples)]++;
        }

        Paths += faded.Length;
    }

    /// <summary>The moments of the count, or of its squared distance from a centre.</summary>
    private RunningMoments MomentsOf(double? centre)
    {
        RequirePaths();
        RunningMoments moments = default;
        for (int j = 0; j < histogram.Length; j++)
        {
            moments.Add(centre is { } c ? (j - c) * (j - c) : j, histogram[j]);
        }

        return moments;
    }

    /// <summary>Converts counts to time. If all paths agree, the error is the effect of one path at the range's end.</summary>
    private Estimate Scaled(double value, double error, double unit, double max) =>
        Estimate.Within(value * unit, (error > 0 ? error : max / (Paths + 1)) * unit, max * unit);

    private void RequirePaths()
    {
        if (Paths == 0)
        {
            throw new InvalidOperationException("No paths have been counted yet.");
        }
    }
}

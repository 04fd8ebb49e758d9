using FastFade.Core.Results;
using FastFade.Core.Special;
using FastFade.Pde.Exact;
using FastFade.Simd.Lanes;
using MathNet.Numerics.Distributions;

namespace FastFade.Estimators.Batching;

/// <summary>
/// Independent, unbiased estimates of one probability: weighted paths, or whole islands. They come as logarithms, and
/// tallies merge to the same bits in any order.
/// </summary>
internal sealed class WeightTally
{
    /// <summary>Equal estimates have no spread, but are still rounded. Their relative variance is taken as this.</summary>
    private const double MinVariance = 1e-12;

    /// <summary>With more estimates than this, Student's quantile is the Gaussian one to four digits.</summary>
    private const long ManyEstimates = 10_000;

    /// <summary>
    /// The smallest exponent of 2 by which a batch is scaled. It is far below that of any double, and stands in for the infinite
    /// one of a batch with no hits.
    /// </summary>
    private const int MinExponent = -2000;

    /// <summary>
    /// The smallest effective counts of islands and of their squares whose error can be trusted. They were set on thousands of
    /// runs over random problems.
    /// </summary>
    public static readonly (double Values, double Squares) MinIslands = (25, 10);

    private readonly ExactSum sum = new();
    private readonly ExactSum squares = new();
    private readonly ExactSum fourthPowers = new();

    /// <summary>The estimates, those of 0 included.</summary>
    public long Count { get; private set; }

    /// <summary>The paths that went into them.</summary>
    public long Paths { get; private set; }

    /// <summary>The exact sums of the estimates, of their squares and of their fourth powers.</summary>
    public string[] Sums => [sum.ToString(), squares.ToString(), fourthPowers.ToString()];

    public double LogMean => sum.Log - Math.Log(Count);

    /// <summary>Kish's number of equal estimates that these are worth.</summary>
    public double EffectiveCount => double.IsFinite(sum.Log) ? Math.Exp((2 * sum.Log) - squares.Log) : 0;

    /// <summary>The same for their squares: how many estimates the standard error rests on.</summary>
    public double EffectiveCountOfSquares => double.IsFinite(sum.Log) ? Math.Exp((2 * squares.Log) - fourthPowers.Log) : 0;

    /// <summary>The standard error over the mean. It is 1 where a single estimate is above 0, or none.</summary>
    public double RelativeError =>
        Count < 2 || EffectiveCount == 0 ? 1 : Math.Sqrt(Math.Max(MinVariance, (Count / EffectiveCount) - 1) / (Count - 1));

    /// <summary>The mean, with Student's interval on its logarithm, which follows the weights' skew.</summary>
    public Estimate Probability
    {
        get
        {
            double value = Math.Exp(LogMean);
            double error = RelativeError;
            double quantile = Count > ManyEstimates ? Gaussian.Quantile975 : StudentT.InvCDF(0, 1, Math.Max(1, Count - 1), 0.975);
            double factor = Math.Exp(quantile * error);
            return new(Math.Min(1, value), value * error, Math.Min(1, value / factor), Math.Min(1, value * factor));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> logWeights, long paths)
    {
        double top = double.NegativeInfinity;
        double first = 0;
        double second = 0;
        double fourth = 0;
        foreach (double logWeight in logWeights)
        {
            top = Math.Max(top, logWeight);
        }

        int exponent = (int)Math.Max(MinExponent, top / VectorMath.Ln2);
        foreach (double logWeight in logWeights)
        {
            double weight = Math.Exp(logWeight - (exponent * VectorMath.Ln2));
            double square = weight * weight;
            first += weight;
            second += square;
            fourth += square * square;
        }

        sum.Add(first, exponent);
        squares.Add(second, 2 * exponent);
        fourthPowers.Add(fourth, 4 * exponent);
        Count += logWeights.Length;
        Paths += paths;
    }

    /// <summary>Why its error cannot be trusted, or null where it can. By default its estimates are islands.</summary>
    public string? Degeneracy((double Values, double Squares)? min = null, string kind = "islands")
    {
        var (values, ofSquares) = min ?? MinIslands;
        if (EffectiveCount == 0)
        {
            return "No path exceeded w, so only an upper bound is known";
        }

        if (LogMean < Math.Log(ExactSolver.Smallest))
        {
            return $"The probability is near 1e{Math.Round(LogMean / Math.Log(10))}, below the range of a double";
        }

        return EffectiveCount >= values && EffectiveCountOfSquares >= ofSquares
            ? null
            : $"The weights are degenerate: the estimate rests on about {Math.Round(EffectiveCount)} {kind}, "
                + $"and its error on {Math.Round(EffectiveCountOfSquares)}";
    }

    /// <summary>A tally as it was stored. Its sums are given as <see cref="Sums"/> wrote them.</summary>
    public static WeightTally Restore(long count, long paths, IReadOnlyList<string> sums)
    {
        WeightTally tally = new() { Count = count, Paths = paths };
        tally.sum.Add(sums[0]);
        tally.squares.Add(sums[1]);
        tally.fourthPowers.Add(sums[2]);
        return tally;
    }

    /// <summary>For some tallies that make up this one, each one's excess over the mean, as a share of the whole sum.</summary>
    public double[] Influences(IEnumerable<WeightTally> groups) =>
        [.. groups.Where(
            group => group.Count > 0).Select(group => (Math.Exp(group.LogMean - LogMean) - 1) * group.Count / Count)];

    public void Merge(WeightTally other)
    {
        sum.Merge(other.sum);
        squares.Merge(other.squares);
        fourthPowers.Merge(other.fourthPowers);
        Count += other.Count;
        Paths += other.Paths;
    }
}

using FastFade.Core.Threading;
using FastFade.Logs.Fitting.Likelihoods;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace FastFade.Logs.Fitting;

/// <summary>Sums a log-likelihood over blocks of its trace in parallel, and takes finite differences of the sums.</summary>
internal sealed class LikelihoodSums(Likelihood likelihood, int threads, ProgressMeter meter)
{
    /// <summary>The step of a difference, in standard errors.</summary>
    public const double Probe = 0.02;

    /// <summary>Enough blocks to measure their spread, each long enough to be nearly independent of its neighbours.</summary>
    private const int MinBlocks = 16, MaxBlocks = 128, MinBlockLength = 16;

    /// <summary>Fewer terms than this take less time than starting a thread.</summary>
    private const int MinTermsForThreads = 50_000;

    /// <summary>The share of a fit's progress that its sums report. The comparisons take the rest.</summary>
    private const double ShareOfProgress = 0.9;

    /// <summary>The number of blocks. Each is one thread's job, and their spread gives the sandwich covariance.</summary>
    private readonly int blocks = Math.Clamp(likelihood.Trace.Count / MinBlockLength, MinBlocks, MaxBlocks);

    /// <summary>Only the first of this many equal parts of each block is in use.</summary>
    public int Thinning { get; set; } = 1;

    public double Total(Vector point) => At([point]).RowSums()[0];

    /// <summary>Central differences along some axes. Null where the likelihood is not finite all around the centre.</summary>
    /// <returns>The log-likelihood, each block's slope along each axis, and minus the Hessian.</returns>
    public (double Total, Matrix Slopes, Matrix Curvature)? Differentiate(Vector centre, Matrix axes)
    {
        // There is one step for each axis, and one for each pair of axes together. Each is taken both ways.
        int size = centre.Count;
        (int I, int J)[] pairs = [.. Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (i, j)))];
        Vector StepOf((int I, int J) pair) =>
            Probe * (pair.I == pair.J ? axes.Column(pair.I) : axes.Column(pair.I) + axes.Column(pair.J));
        Matrix sums = At([.. pairs.Select(StepOf).SelectMany(step => (Vector[])[centre + step, centre - step]), centre]);
        if (!sums.ForAll(double.IsFinite))
        {
            return null;
        }

        Vector middle = sums.Row(sums.RowCount - 1);
        int Ahead(int i, int j) => 2 * Array.IndexOf(pairs, (Math.Max(i, j), Math.Min(i, j)));
        int Behind(int i, int j) => Ahead(i, j) + 1;
        double Slope(int i, int block) => (sums[Ahead(i, i), block] - sums[Behind(i, i), block]) / (2 * Probe);
        double SecondDifference(int i, int j) =>
            (middle - sums.Row(Ahead(i, j)) + (middle - sums.Row(Behind(i, j)))).Sum() / (Probe * Probe);
        double Curvature(int i, int j) =>
            i == j ? SecondDifference(i, i) : (SecondDifference(i, j) - (SecondDifference(i, i) + SecondDifference(j, j))) / 2;
        double total = sums.RowSums()[sums.RowCount - 1];
        return (total, Matrix.Build.Dense(size, blocks, Slope), Matrix.Build.Dense(size, size, Curvature));
    }

    /// <summary>The log-likelihood with a row for each point and a column for each block, after thinning.</summary>
    private Matrix At(Vector[] points)
    {
        Likelihood.Terms[] terms = Array.ConvertAll(points, each => likelihood.At(each.ToArray()));
        Matrix sums = Matrix.Build.Dense(points.Length, blocks);
        long count = likelihood.Trace.Count;
        void Add(int worker, long block)
        {
            int from = (int)(count * block / blocks);
            int length = (int)((count * (block + 1) / blocks) - from) / Thinning;
            for (int n = 0; n < terms.Length; n++)
            {
                meter.Cancellation.ThrowIfCancellationRequested();
                sums[n, (int)block] = terms[n](from, from + length);
            }

            meter.Report(ShareOfProgress * block / blocks / Thinning);
        }

        bool isSmall = count * points.Length / Thinning < MinTermsForThreads;
        Workers.ForEach(blocks, isSmall ? 1 : threads, Add, meter.Cancellation);
        return sums;
    }
}

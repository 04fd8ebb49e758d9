using System.Numerics;
using FastFade.Core.Laws;
using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;

namespace FastFade.Simd.Processes;

/// <summary>
/// An autoregressive process at equally spaced times, called knots. Its correlation is exact up to its order, and beyond that is
/// the maximum-entropy extension. Threads can share it.
/// </summary>
/// <remarks>
/// A block of knots is one matrix times the earlier knots and the block's normals. A knot's row has I and any Q.
/// </remarks>
internal sealed class Autoregression
{
    /// <summary>The numbers that a block adds to each path: one tile of the matrix product.</summary>
    public const int BlockRows = TiledMatrix.TileRows;

    /// <summary>The noise grows by this factor until the rounded correlation matrix is positive definite.</summary>
    private const double NoiseGrowth = 4;

    private readonly Complex[] correlations;
    private readonly LinearPrediction steady;

    /// <summary>The first blocks have fewer knots behind them. The last matrix serves all later blocks.</summary>
    private readonly TiledMatrix[] blocks;

    /// <param name="correlation">ρ across a number of knots.</param>
    /// <param name="order">The earlier knots on which each depends.</param>
    /// <param name="components">1, or 2 where ρ is complex.</param>
    /// <param name="minNoise">The variance of white noise that keeps a band-limited process from being singular.</param>
    public Autoregression(Func<int, Complex> correlation, int order, int components, double minNoise)
    {
        Order = order;
        Components = components;
        Noise = minNoise;
        correlations = [.. Enumerable.Range(0, order + 1).Select(correlation)];
        List<LinearPrediction>? predictions;
        while ((predictions = LinearPrediction.UpTo(correlations, Noise)) is null)
        {
            Noise = Math.Max(NoiseGrowth * Noise, double.Epsilon);
        }

        steady = predictions[^1];
        blocks = [.. BlockWeights(BlockKnots, predictions).Select(MatrixOf)];
    }

    public int Order { get; }

    public int Components { get; }

    public double Noise { get; }

    public int BlockKnots => BlockRows / Components;

    /// <summary>What makes the first knot and each later one, where that is one real step. Otherwise it is null.</summary>
    public (LinearStep Entry, LinearStep Step)? FirstOrder => Order == 1 && Components == 1
        ? (new(Decay: 0, Offset: 0, blocks[0][0, 0]), new(steady.Coefficients[0].Real, Offset: 0, steady.Deviation))
        : null;

    /// <summary>The matrix of the block that follows some knots.</summary>
    public TiledMatrix Block(long knots) => blocks[(int)Math.Min(knots / BlockKnots, blocks.Length - 1)];

    /// <summary>The same for blocks of another length, as each knot's weights on the history and then on the normals.</summary>
    public IEnumerable<Complex[][]> BlockWeights(int knots) => BlockWeights(knots, LinearPrediction.UpTo(correlations, Noise)!);

    /// <summary>The normals of the blocks that hold some first knots.</summary>
    public int NormalsFor(int knots) => Backends.Padded(knots, BlockKnots) * Components;

    /// <summary>The largest error of its correlation, up to some lag.</summary>
    /// <param name="lags">The last lag, in knots.</param>
    /// <param name="correlation">The true ρ across a number of knots.</param>
    /// <param name="isInterpolated">
    /// Whether lags between the knots count too. The error oscillates at the band's edge frequency, so neighbouring knots are a
    /// quarter of a cycle apart, and together they give its amplitude.
    /// </param>
    public double ErrorUpTo(int lags, Func<int, Complex> correlation, bool isInterpolated)
    {
        var own = new Complex[Math.Max(lags, Order) + 1];
        correlations.CopyTo(own, 0);
        double largest = 0;
        double before = 0;
        for (int lag = Order + 1; lag <= lags; lag++)
        {
            own[lag] = steady.After(own.AsSpan(0, lag));
            double error = (own[lag] - correlation(lag)).Magnitude;
            largest = Math.Max(largest, isInterpolated ? double.Hypot(error, before) : error);
            before = error;
        }

        return largest;
    }

    private IEnumerable<Complex[][]> BlockWeights(int knots, List<LinearPrediction> predictions) =>
        Enumerable.Range(0, 1 + (Backends.Padded(Order, knots) / knots))
            .Select(block => After(block * knots, knots, predictions));

    /// <summary>Finds a block's weights by substitution, until each knot depends only on the history and the normals.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Complex[][] After(int earlier, int knots, List<LinearPrediction> predictions)
    {
        int history = Math.Min(earlier, Order);
        var weights = new Complex[knots][];
        for (int knot = 0; knot < knots; knot++)
        {
            LinearPrediction prediction = predictions[Math.Min(earlier + knot, Order)];
            Complex[] own = weights[knot] = new Complex[history + knots];
            own[history + knot] = prediction.Deviation;
            for (int lag = 1; lag <= prediction.Coefficients.Length; lag++)
            {
                Complex coefficient = prediction.Coefficients[lag - 1];
                if (lag > knot)
                {
                    own[history + knot - lag] += coefficient;
                    continue;
                }

                for (int column = 0; column < own.Length; column++)
                {
                    own[column] += coefficient * weights[knot - lag][column];
                }
            }
        }

        return weights;
    }

    private TiledMatrix MatrixOf(Complex[][] weights)
    {
        // A complex weight acts on I and Q as a complex correlation does.
        double Entry(int row, int column) =>
            ProcessSource.Covariance(weights[row / Components][column / Components], row % Components, column % Components);
        return new(BlockRows, weights[0].Length * Components, Entry);
    }
}

using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Core.Threading;

namespace FastFade.Estimators.Chaos;

/// <summary>Var Z from Cov(1_s, 1_t) = Σ a_nm(s)·a_nm(t)·ρ_I^n·ρ_Q^m, over all (n, m) but (0, 0).</summary>
/// <remarks>
/// Correlations multiply along time, so one running sum for each term gives the double sum. The series converges only as
/// order^−½ at s = t. But Parseval's identity gives what is left there, p(1 − p) less the terms kept, and that rest is carried
/// by a few stand-in terms, spread over the higher orders as an edge's coefficients are.
/// </remarks>
internal sealed class ChaosVariance(FadeProblem problem, GaussianPair given, int threads, ProgressMeter meter)
{
    /// <summary>The series converges slowly, so each further digit costs far more.</summary>
    public const double DefaultError = 1e-3;

    /// <summary>The Gauss nodes that stand in for all the orders that are cut off.</summary>
    private const int StandIns = 8;

    /// <summary>The times whose coefficients are held at once, and shared among the threads.</summary>
    private const int Chunk = 16;

    /// <summary>
    /// A component with no noise has no Hermite expansion. It gets this share of the other's, far below the error.
    /// </summary>
    private const double TraceOfNoise = 1e-7;

    /// <summary>The relative rounding of the long sums.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Below this decay the closed forms cancel, and two terms of their series are exact to eight digits.</summary>
    private const double SmallDecay = 1e-4;

    /// <summary>The most cells of the finer of two grids for a continuous fade time after a fixed start.</summary>
    private const int Cells = 200;

    private static readonly int[] Orders = [50, 100, 200, 400];

    private readonly GaussianPair pair = given.WithSomeNoise(TraceOfNoise);

    public Estimate Solve(double target)
    {
        Estimate variance = Estimate.Certain(0);
        foreach (int order in pair.HasNoise ? Orders : [])
        {
            bool hasGrid = problem.Steps is null && !problem.Start.IsStationary;
            int cells = problem.Start.IsStationary ? 1 : problem.Steps ?? Math.Min(Cells, order);
            var (value, truncation) = Sum(order, cells);

            // The grid's error is of second order, so it is a third of the change from half the cells.
            double gridError = hasGrid ? (value - Sum(order, cells / 2).Value) / 3 : 0;
            variance = Estimate.Within(
                value + gridError, truncation + Math.Abs(gridError) + (Rounding * value), problem.Horizon * problem.Horizon);
            if (variance.RelativeError <= target)
            {
                break;
            }
        }

        return variance;
    }

    /// <summary>∫∫ e^(−x|s − t|) over the unit square.</summary>
    private static double WithinCell(double x) => x < SmallDecay ? 1 - (x / 3) : 2 * (x + Elementary.ExpM1(-x)) / (x * x);

    /// <summary>The mean of e^(−x|i − j|/n) over all pairs of n samples.</summary>
    private static double WithinSamples(double x, double n)
    {
        double kept = Math.Exp(-x / n);
        double lost = -Elementary.ExpM1(-x / n);
        return x < SmallDecay
            ? 1 - (x * (1 - (1 / (n * n))) / 3)
            : ((n * (1 + kept) * lost) + (2 * kept * Elementary.ExpM1(-x))) / Math.Pow(n * lost, 2);
    }

    /// <summary>The variance, and its change from half the order.</summary>
    private (double Value, double Truncation) Sum(int order, int cells)
    {
        Series whole = new(order);
        Series half = new(order / 2);
        double[][] chunk = new double[Chunk][];
        for (int first = 0; first < cells; first += Chunk)
        {
            int count = Math.Min(Chunk, cells - first);
            Workers.ForEach(
                count, threads, (_, n) => chunk[n] = At(CellOf(first + (int)n, cells).Time, order), meter.Cancellation);
            for (int n = 0; n < count; n++)
            {
                Cell cell = CellOf(first + n, cells);
                whole.Add(cell, chunk[n], order + 1);
                half.Add(cell, chunk[n], order + 1);
            }

            meter.Report((double)first / cells * order / Orders[^1]);
        }

        return (whole.Variance, Math.Abs(whole.Variance - half.Variance));
    }

    private double[] At(double time, int order)
    {
        var (i, q) = pair.ComponentsAt(time, problem.Start);
        return i.Deviation > 0
            ? HermiteCoefficients.Of(i, q, problem.Threshold, order).Values
            : new double[(order + 1) * (order + 1)];
    }

    /// <summary>A stationary window is one cell. After a fixed start, continuous cells crowd towards it.</summary>
    private Cell CellOf(int index, int cells)
    {
        double horizon = problem.Horizon;
        if (problem.Start.IsStationary)
        {
            return new(
                0, horizon, LogDecay(0, horizon), x => (problem.Steps is { } n ? WithinSamples(x, n) : WithinCell(x), 0, 0));
        }

        if (problem.Steps is not null)
        {
            double time = horizon * index / cells;
            return new(
                time,
                horizon / cells,
                index == 0 ? default : LogDecay(time, horizon * (index + 1) / cells),
                x => (1, 1, Math.Exp(-x)));
        }

        static (double, double, double) Shares(double x)
        {
            double edge = Elementary.DecayIntegral(x, 1);
            return (WithinCell(x), edge, edge);
        }

        double Time(double position) => horizon * Math.Pow(position / cells, 2);

        // The deviation is 0 at time 0, where ρ is undefined, so the first cell takes its decay from a little later.
        return new(
            Time(index + 0.5),
            Time(index + 1) - Time(index),
            LogDecay(Time(Math.Max(0.25, index)), Time(index + 1)),
            Shares);
    }

    /// <summary>−log ρ between two times, for I and for Q.</summary>
    private (double I, double Q) LogDecay(double from, double to)
    {
        var early = pair.ComponentsAt(from, problem.Start);
        var late = pair.ComponentsAt(to, problem.Start);
        return (
            (pair.InPhase.ReversionRate * (to - from)) + Math.Log(late.InPhase.Deviation / early.InPhase.Deviation),
            (pair.Quadrature.ReversionRate * (to - from)) + Math.Log(late.Quadrature.Deviation / early.Quadrature.Deviation));
    }

    /// <param name="Time">Where the coefficients are taken.</param>
    /// <param name="Length">Its weight in the fade time.</param>
    /// <param name="LogDecay">−log ρ across it.</param>
    /// <param name="Shares">
    /// For a term that decays by e^−x across it: the mean correlation within it, with its start, and with its end.
    /// </param>
    private sealed record Cell(
        double Time,
        double Length,
        (double I, double Q) LogDecay,
        Func<double, (double Within, double Start, double End)> Shares);

    private sealed class Series(int order)
    {
        private readonly double[] carried = new double[((order + 1) * (order + 2) / 2) + StandIns];

        public double Variance { get; private set; }

        public void Add(Cell cell, double[] coefficients, int stride)
        {
            double outage = Math.Min(1, coefficients[0]);
            double rest = outage * (1 - outage);
            int term = 0;
            void AddTerm(double coefficient, double n, double m)
            {
                double x = (n * cell.LogDecay.I) + (m * cell.LogDecay.Q);
                double weight = coefficient * cell.Length;
                var (within, start, end) = cell.Shares(x);
                Variance += weight * ((weight * within) + (2 * start * carried[term]));
                carried[term] = (carried[term] * Math.Exp(-x)) + (weight * end);
                term++;
            }

            for (int m = 0; m <= order; m++)
            {
                for (int n = m == 0 ? 1 : 0; n + m <= order; n++)
                {
                    AddTerm(coefficients[n + (m * stride)], n, m);
                    rest -= Math.Pow(coefficients[n + (m * stride)], 2);
                }
            }

            // The share of the rest above k times the order is k^−½.
            for (int node = 0; node < StandIns; node++)
            {
                var (share, weight) = GaussRule.Legendre(StandIns).On(0, 1, node);
                double each = (order + 0.5) / (2 * share * share);
                AddTerm(Math.Sqrt(Math.Max(0, rest) * weight), each, each);
            }
        }
    }
}

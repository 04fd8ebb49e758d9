using System.Numerics;
using FastFade.Core.Threading;
using FastFade.Pde.Discs;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Complex;

namespace FastFade.Pde.Renewal;

/// <summary>
/// A channel's transition probabilities into its disc of faded states, from the start and from the disc, at every lag. They
/// determine the law of a fade time. Threads can share it.
/// </summary>
/// <remarks>
/// R(s) is the transform of the steps from the disc to the disc, and a(s) that of the steps from the start. In continuous time R
/// is the Green's function of the backward equation. Both are in a basis whose first function is 1.
/// </remarks>
internal sealed class DiscReturns
{
    /// <summary>Lags beyond the window cannot affect a result. Cutting them off this many windows out is damped away.</summary>
    private const double FarthestWindows = 8;

    /// <summary>A Gauss point lowers ln(error) by 1.1 to 2.2. With this value, each finer level has two more points.</summary>
    private const double NatsPerPoint = 1.5;

    /// <summary>A path's first arrival from far away sets in sharply, so those lags get finer panels.</summary>
    private const int ArrivalPanels = 6;

    private readonly DiscProblem problem;

    public DiscReturns(
        DiscProblem problem,
        DiscBasis basis,
        LagRule lags,
        double nats,
        Backend backend,
        int threads,
        CancellationToken cancellation)
    {
        this.problem = problem;
        Size = basis.Size;
        bool hasSettled = lags.End >= SettlingTime(problem, nats);
        Outage = hasSettled || problem.IsStationary ? problem.Outage : 0;
        LagSeries Series(LagRule rule, Func<double, double[]> at, int length)
        {
            double[][] values = new double[rule.Lags.Length][];
            Workers.ForEach(values.Length, threads, (_, lag) => values[lag] = at(rule.Lags[lag]), cancellation);

            // Once the start is forgotten, a state is faded with the long-run chance.
            return new(rule, values, hasSettled ? [Outage, .. new double[length - 1]] : at(rule.End), backend);
        }

        Returns = Series(lags, basis.Transition, Size * Size);
        double first = problem.Period > 0 ? 0 : lags.Lags[0];
        Arrivals = problem.IsStationary
            ? null
            : Series(new(problem.Period, first, lags.End, Points(nats), ArrivalPanels), basis.Arrival, Size);
    }

    /// <summary>The functions of the basis.</summary>
    public int Size { get; }

    /// <summary>Δt, or 0 in continuous time.</summary>
    public double Period => problem.Period;

    /// <summary>The stationary outage, if the start is stationary or the lags reach stationarity. Otherwise 0.</summary>
    public double Outage { get; }

    public LagSeries Returns { get; }

    /// <summary>Null for a stationary start, from which every arrival is the outage times the first function.</summary>
    public LagSeries? Arrivals { get; }

    /// <summary>The lags for the steps from the disc to the disc.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="shortest">In continuous time, the lag below which nothing needs resolving.</param>
    /// <param name="nats">The rule aims at a relative error of e^−nats.</param>
    public static LagRule LagsOf(DiscProblem problem, double shortest, double nats) => new(
        problem.Period,
        problem.Period > 0 ? 1 : shortest,
        Math.Min(SettlingTime(problem, nats), FarthestWindows * problem.Horizon),
        Points(nats),
        panelsPerBlock: 1);

    /// <summary>R(s).</summary>
    public Matrix<Complex> ReturnsAt(Complex s) => new DenseMatrix(Size, Size, Returns.Transform(s, Size * Size));

    /// <summary>a(s).</summary>
    public Complex[] ArrivalsAt(Complex s) =>
        Arrivals?.Transform(s, Size) ?? [Outage * LagRule.OfOne(s, Period), .. new Complex[Size - 1]];

    private static int Points(double nats) => (int)Math.Ceiling(nats / NatsPerPoint);

    /// <summary>The effect of a state d deviations from the mean decays as about d² times the correlation.</summary>
    private static double SettlingTime(DiscProblem problem, double nats) =>
        (nats + (2 * Math.Log(1 + problem.Remoteness))) / problem.SlowestReversion;
}

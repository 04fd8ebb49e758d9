using FastFade.Pde.Discs;

namespace FastFade.Pde.Renewal;

/// <summary>The finest scales in space and in time on which the law of a fade time depends.</summary>
internal static class DiscScales
{
    /// <summary>
    /// The first touch of the disc has no layer of its own, so its layer thins by these nats for each of the resolution's.
    /// </summary>
    private const double ThinningOfTouch = 0.4;

    /// <summary>The first lags cross a share of the layer that shrinks so. Their error is about its cube.</summary>
    private const double ThinningOfLag = 0.2;

    /// <summary>
    /// The thinnest layer at the disc's edge, and in continuous time the lag below which nothing needs resolving.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="shortestFade">The shortest fade time that is asked about.</param>
    /// <param name="shortestClear">The least that any such fade time leaves of the window.</param>
    /// <param name="nats">The resolution.</param>
    public static (double Layer, double ShortestLag) Of(
        DiscProblem problem, double shortestFade, double shortestClear, double nats)
    {
        Coordinate along = problem.Along;
        if (problem.Period > 0)
        {
            return (along.Step(problem.Period).Deviation, problem.Period);
        }

        // A strong pull out of the disc keeps paths near its edge.
        double volatility = along.Part.Volatility;
        double pull = (Math.Abs(along.Part.Mean) * along.Precision) + (2 * problem.HalfDimension / problem.Radius);
        double width = Math.Min(along.Spread(problem.Horizon), 2 / pull);
        double layer = Math.Clamp(volatility * Math.Sqrt(shortestFade), width * Math.Exp(-ThinningOfTouch * nats), width);
        double stride = Math.Min(layer, volatility * Math.Sqrt(shortestClear)) * Math.Exp(-ThinningOfLag * nats);
        return (layer, Math.Pow(stride / volatility, 2));
    }
}

using FastFade.Pde.Discs;

namespace FastFade.Pde.Renewal;

/// <summary>The finest scales in space and in time on which the law of a fade time depends.</summary>
internal static class DiscScales
{
    /// <summary>P(Z &gt; 0) has no natural layer width, so its layer shrinks as the target error to this power.</summary>
    private const double ThinningOfTouch = 0.4;

    /// <summary>The shortest lag's step is the layer times the target error to this power. Its error is about its cube.</summary>
    private const double ThinningOfLag = 0.2;

    /// <summary>The thinnest boundary layer at the disc's edge, and the lag below which nothing needs resolving.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="shortestFade">The shortest fade time that is asked about.</param>
    /// <param name="shortestClear">The horizon minus the longest fade time that is asked about.</param>
    /// <param name="nats">The target relative error is e^−nats.</param>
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

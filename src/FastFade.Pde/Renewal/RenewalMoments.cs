using System.Numerics;

namespace FastFade.Pde.Renewal;

/// <summary>The mean and the variance of the total fade time, from a channel's returns to its disc.</summary>
/// <remarks>The long-run outage p is taken out of every term first, so that a long window cancels no digits.</remarks>
internal static class RenewalMoments
{
    /// <summary>Re(s)·T, and the aliasing period over T. Aliasing is then e^−30, and rounding is magnified e^6 times.</summary>
    private const double Damping = 6, Spacing = 5;

    public static (double Mean, double Variance, double Error) Of(
        DiscReturns returns, double horizon, double tolerance, CancellationToken cancellation)
    {
        double period = returns.Period;
        double outage = returns.Outage;
        int size = returns.Size;
        double[] Transient(double[] values) => [values[0] - outage, .. values[1..size]];
        LagSeries comingBack = returns.Returns.Select(Transient);
        LagSeries? arriving = returns.Arrivals?.Select(Transient);

        BromwichLine line = new(Damping / horizon, Spacing * horizon, LogScale: 0);
        double last = horizon - period;
        (double Value, double Error) Summed(Func<Complex, Complex> transform) => line.Invert(
            s => Complex.Log(transform(s) * LagRule.OfOne(s, period)), last, period, tolerance, threads: 1, cancellation);
        Complex Excess(Complex s) => arriving!.Transform(s, 1)[0];
        Complex Pairs(Complex s) =>
            returns.ArrivalsAt(s).Zip(comingBack.Transform(s, size), Complex.Multiply).Aggregate(Complex.Add);

        // The start's excess of faded time, that excess summed over time again, and the covariances of pairs of times.
        var excess = arriving is null ? default : Summed(Excess);
        var twice = arriving is null ? default : Summed(s => Excess(s) * LagRule.OfOne(s, period));
        var pairs = Summed(Pairs);
        double ofSamples = period * ((horizon * outage * (1 - outage)) + ((1 - (2 * outage)) * excess.Value));
        double ofStart = (2 * outage * ((horizon * excess.Value) - twice.Value)) + (excess.Value * excess.Value);
        double error =
            2 * (pairs.Error + (outage * twice.Error) + (((outage * horizon) + Math.Abs(excess.Value)) * excess.Error));
        return ((outage * horizon) + excess.Value, ofSamples + (2 * pairs.Value) - ofStart, error);
    }
}

using FastFade.Core.Laws;
using FastFade.Core.Special;

namespace FastFade.Pde.Discs;

/// <summary>One Gaussian component of a channel, across any lag.</summary>
/// <param name="Part">Its equation.</param>
/// <param name="Entry">Its law at time 0.</param>
internal sealed record Coordinate(Component Part, LinearStep Entry)
{
    /// <summary>1 over the long-run variance. It is 0 for a Brownian motion, whose weight is flat.</summary>
    public double Precision => 1 / Part.StationaryVariance;

    /// <summary>
    /// The coordinate whose exact samples are those of a scheme. Euler's step is the exact one of a slightly faster component,
    /// while k·Δt is below 1.
    /// </summary>
    public static Coordinate Of(Component part, LinearStep entry, Scheme scheme, double period)
    {
        if (scheme == Scheme.Exact || part.ReversionRate == 0)
        {
            return new(part, entry);
        }

        double rate = -Elementary.Log1P(-part.ReversionRate * period) / period;
        double volatility = part.Volatility * Math.Sqrt(period / Elementary.DecayIntegral(2 * rate, period));
        return new(new(rate, part.Mean, volatility), entry);
    }

    public LinearStep Step(double lag) => Part.Transition(lag);

    public LinearStep LawAt(double time) => Entry.Then(Step(time));

    /// <summary>The logarithm of the density under which the steps are reversible, but for a constant.</summary>
    public double LogWeight(double x) => -0.5 * Precision * (x - Part.Mean) * (x - Part.Mean);

    /// <summary>The largest deviation within a window.</summary>
    public double Spread(double horizon) => Math.Max(Entry.Deviation, LawAt(horizon).Deviation);

    /// <summary>The largest size of the mean within a window, from the start or from a fade.</summary>
    public double Farthest(double horizon) =>
        Math.Max(Math.Abs(Step(horizon).Offset), Math.Max(Math.Abs(Entry.Offset), Math.Abs(LawAt(horizon).Offset)));

    /// <summary>Its range during a fade. Conditioning on fades moves the mean, and does not increase the variance.</summary>
    /// <param name="horizon">The window.</param>
    /// <param name="clearance">The distance from 0 within which this coordinate can be in a fade.</param>
    /// <param name="cutoff">The deviations beyond which a Gaussian is cut off.</param>
    public (double Min, double Max) Range(double horizon, double clearance, double cutoff)
    {
        double[] free = [Entry.Offset, LawAt(horizon).Offset];
        double[] pulled = Array.ConvertAll(free, mean => Math.Clamp(mean, -clearance, clearance));
        double[] means = [.. free, .. pulled, .. pulled.Select(Step(horizon).MeanFrom)];
        double margin = cutoff * Spread(horizon);
        return (means.Min() - margin, means.Max() + margin);
    }
}

using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Laws;

namespace FastFade.Pde.Discs;

/// <summary>A Markov problem, in coordinates that suit integrals over its disc X &lt; γ of faded states.</summary>
internal sealed class DiscProblem
{
    /// <summary>The angles at which the disc's edge is searched for its likeliest point.</summary>
    private const int EdgePoints = 64;

    /// <summary>
    /// The limits past which a basis would need many hundreds of functions: the ratio of I's and Q's deviations, the deviations
    /// that the mean travels from a fixed start, and a step's deviation over the size of the disc or of the law.
    /// </summary>
    private const double MaxFlatness = 50, LongestJourney = 60, ShortestStride = 1e-6, ShortestPlanarStride = 1e-4;

    /// <summary>Beyond this many correlation times, a continuous fade time's spread is below its mean's rounding.</summary>
    public const double LongestWindow = 1e15;

    /// <param name="problem">A Markov problem with noise.</param>
    /// <param name="scheme">The step between samples.</param>
    public DiscProblem(FadeProblem problem, Scheme scheme)
    {
        MarkovDynamics dynamics = problem.Channel.Markov.Simplest;
        Radius = problem.Threshold;
        Horizon = problem.Horizon;
        Period = problem.Steps is null ? 0 : problem.SamplePeriod;
        IsStationary = problem.Start.IsStationary && scheme == Scheme.Exact;
        StartsFaded = problem.StartsFaded;
        Coordinate Of(Component part, LinearStep entry) => Coordinate.Of(part, entry, scheme, Period);
        HalfDimension = dynamics.HalfDimension;
        Coordinate[] parts = [.. dynamics.Parts.Zip(dynamics.Entries(problem.Start), Of)];
        if (parts is not [var i, var q])
        {
            Along = parts[0];
            return;
        }

        bool isIsotropic = i.Part.ReversionRate == q.Part.ReversionRate && i.Part.Volatility == q.Part.Volatility;
        (Across, Along) = isIsotropic ? Rotated(i, q) : Sorted(i, q);
    }

    public double Radius { get; }

    public double Horizon { get; }

    /// <summary>Δt, or 0 in continuous time.</summary>
    public double Period { get; }

    /// <summary>Whether every sample has the long-run law.</summary>
    public bool IsStationary { get; }

    /// <summary>Whether a fixed start lies in the disc. Null where the start is random.</summary>
    public bool? StartsFaded { get; }

    /// <summary>The coordinate along the disc's chords, or the one component that stands for all of an envelope's.</summary>
    public Coordinate Along { get; }

    /// <summary>The coordinate across the chords. It is null where the envelope is a Markov process by itself.</summary>
    public Coordinate? Across { get; }

    /// <summary>Nakagami's m.</summary>
    public double HalfDimension { get; }

    public double SlowestReversion => Math.Min(Along.Part.ReversionRate, (Across ?? Along).Part.ReversionRate);

    /// <summary>The long-run chance of a fade, where every component reverts.</summary>
    public double Outage
    {
        get
        {
            static LinearStep LongRun(Coordinate coordinate) => coordinate.Part.Entry(initial: null);
            LinearStep along = LongRun(Along);
            bool isRound = Across is null || LongRun(Across) == along with { Offset = 0 };
            EnvelopeLaw law = isRound
                ? new NoncentralChiLaw(HalfDimension, Math.Abs(along.Offset), along.Deviation)
                : new GaussianPairLaw(LongRun(Across!), along);
            return law.Outage(Radius);
        }
    }

    /// <summary>The sum |mean| + |start| + radius in stationary deviations, for the coordinate where it is largest.</summary>
    public double Remoteness => ((Coordinate?[])[Along, Across]).Max(each => each is null
        ? 0
        : (Math.Abs(each.Part.Mean) + Math.Abs(each.Entry.Offset) + Radius) * Math.Sqrt(each.Precision));

    /// <summary>Why the disc cannot describe a problem under a scheme, or null where it can.</summary>
    public static string? UnsupportedReason(FadeProblem problem, Scheme scheme)
    {
        if (scheme != Scheme.Exact && problem.Channel.Markov.FastestReversion * problem.SamplePeriod >= 1)
        {
            return "in so long a window it takes Euler's scheme only where k*dt is below 1";
        }

        DiscProblem disc = new(problem, scheme);
        Coordinate[] parts = disc.Across is null ? [disc.Along] : [disc.Along, disc.Across];
        double horizon = disc.Horizon;
        double widest = parts.Max(each => each.Spread(horizon));
        double Journey(Coordinate each) => Math.Abs(each.LawAt(horizon).Offset - each.Entry.Offset) / each.Spread(horizon);
        double stride = parts.Min(each => each.Step(disc.Period > 0 ? disc.Period : horizon).Deviation);
        double minStride = Math.Min(disc.Radius, widest) * (disc.Across is null ? ShortestStride : ShortestPlanarStride);
        return disc switch
        {
            _ when parts.Any(each => widest > MaxFlatness * each.Spread(horizon)) => "I and Q differ too much in their noise",
            _ when parts.Any(each => Journey(each) > LongestJourney) => "the start lies too many deviations from the mean",
            _ when !(stride >= minStride) => "the channel moves too little in a step",
            _ when disc.Period == 0 && 2 * parts.Max(each => each.Part.ReversionRate) * horizon > LongestWindow =>
                $"the rate times the horizon must be at most {Require.Show(LongestWindow)}",
            _ => null,
        };
    }

    /// <summary>Rotates the line of sight to lie along the chords, which leaves the other coordinate with zero mean.</summary>
    private static (Coordinate Across, Coordinate Along) Rotated(Coordinate i, Coordinate q)
    {
        double length = double.Hypot(i.Part.Mean, q.Part.Mean);
        double sin = i.Part.Mean / length;
        double cos = q.Part.Mean / length;
        Coordinate With(double mean, double start) =>
            new(new(i.Part.ReversionRate, mean, i.Part.Volatility), i.Entry with { Offset = start });
        return (
            With(0, (cos * i.Entry.Offset) - (sin * q.Entry.Offset)),
            With(length, (sin * i.Entry.Offset) + (cos * q.Entry.Offset)));
    }

    /// <summary>Orders I and Q so that the chords are nearest to normal to the disc's edge at its likeliest point.</summary>
    private (Coordinate Across, Coordinate Along) Sorted(Coordinate i, Coordinate q)
    {
        double Unlikeliness(Coordinate each, double x) => Math.Pow((x - each.LawAt(Horizon).Offset) / each.Spread(Horizon), 2);
        var (sin, cos) = Enumerable.Range(0, EdgePoints)
            .Select(point => Math.SinCos(Math.Tau * point / EdgePoints))
            .MinBy(point => Unlikeliness(i, Radius * point.Cos) + Unlikeliness(q, Radius * point.Sin));
        return Math.Abs(sin) >= Math.Abs(cos) ? (i, q) : (q, i);
    }
}

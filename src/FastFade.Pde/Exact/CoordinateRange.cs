using FastFade.Core.Laws;

namespace FastFade.Pde.Exact;

/// <summary>The range of I or Q, both unconditionally and given a fade, which pulls its mean towards 0.</summary>
internal sealed class CoordinateRange
{
    private readonly LinearStep start, whole, entry;
    private readonly double longRunMean;

    public CoordinateRange(Component part, double? initial, FadeProblem problem, Scheme scheme)
    {
        Step = part.Transition(problem.SamplePeriod, scheme);
        start = part.Entry(initial);
        whole = Step.Repeated(problem.Samples);
        longRunMean = part.Mean;
        entry = initial is null ? start : start.Then(Step);
    }

    public LinearStep Step { get; }

    /// <summary>The largest size of the mean, from the start or from a fade.</summary>
    public double Farthest => Means(start.Offset).Concat(Means(0)).Max(Math.Abs);

    /// <summary>The distance from 0 within which this coordinate can be in a fade.</summary>
    public double Clearance { get; set; }

    /// <summary>The mean noise per step that keeps the coordinate in a fade against its drift, in step deviations.</summary>
    public double Hold => Math.Abs((1 - Step.Decay) * (longRunMean - Pulled(longRunMean))) / Step.Deviation;

    /// <summary>The distance from a fixed start to a fade, in step deviations.</summary>
    public double Approach => start.Deviation > 0 ? 0 : Math.Abs(start.Offset - Pulled(start.Offset)) / Step.Deviation;

    /// <summary>The logarithmic slope of the densities that lead into a fade.</summary>
    public double Slope => Math.Min(Resolution.FarthestDeviations, Approach + (2 * Hold)) / Step.Deviation;

    /// <summary>The disc is convex, so conditioning on fades moves the mean and does not increase the variance.</summary>
    public PlaneAxis At(Resolution resolution)
    {
        double spread = Math.Max(entry.Deviation, start.Then(whole).Deviation);
        double pull = Resolution.FarthestDeviations * spread;
        double[] free = Means(start.Offset);
        double[] all = [.. free, .. free.SelectMany(mean => Means(Pulled(mean)))];
        double min = Math.Max(all.Min(), free.Min() - pull) - (resolution.Cutoff * spread);
        double max = Math.Min(all.Max(), free.Max() + pull) + (resolution.Cutoff * spread);
        return Step.Offset == 0 && min < 0 && max > 0
            ? new(entry, Step, 0, Math.Max(max, -min), IsFolded: true)
            : new(entry, Step, min, max, IsFolded: false);
    }

    /// <summary>The mean moves one way, or under Euler's scheme may alternate, so these three hold its extremes.</summary>
    private double[] Means(double from) => [from, Step.MeanFrom(from), whole.MeanFrom(from)];

    private double Pulled(double x) => Math.Clamp(x, -Clearance, Clearance);
}

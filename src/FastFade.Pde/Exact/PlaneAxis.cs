using FastFade.Core.Laws;
using FastFade.Core.Special;

namespace FastFade.Pde.Exact;

/// <summary>One Gaussian coordinate of a <see cref="PlaneStateSpace"/>, at one resolution.</summary>
/// <param name="Entry">Its law at the first sample that is random.</param>
/// <param name="Step">Its step.</param>
/// <param name="Min">The lower end of the range that paths visit: 0 where the axis is folded.</param>
/// <param name="Max">The upper end.</param>
/// <param name="IsFolded">Whether values are even in this coordinate, so that each node stands for its mirror image too.</param>
internal sealed record PlaneAxis(LinearStep Entry, LinearStep Step, double Min, double Max, bool IsFolded)
{
    /// <summary>The standard deviation of the narrowest peak in an integrand: a transition density times a value.</summary>
    public double PeakWidth => 1 / double.Hypot(1 / Math.Min(Step.Deviation, Entry.Deviation), Step.Decay / Step.Deviation);

    /// <summary>The step in two halves that each have half its variance.</summary>
    public (LinearStep First, LinearStep Second) Halves =>
        (Step with { Deviation = Step.Deviation / Math.Sqrt(2) }, new(1, 0, Step.Deviation / Math.Sqrt(2)));

    /// <summary>The weights of a step from each of some points onto a rule, within <paramref name="reach"/> deviations.</summary>
    public BandMatrix Transition(QuadratureNodes from, LinearStep step, QuadratureNodes to, double reach) => new(
        from.Count,
        row => to.Around(Fold(step.MeanFrom(from.Points[row])), reach * step.Deviation),
        (row, column) => Weight(step.MeanFrom(from.Points[row]), step.Deviation, to, column));

    public double EntryWeight(QuadratureNodes to, int index) => Weight(Entry.Offset, Entry.Deviation, to, index);

    private double Fold(double x) => IsFolded ? Math.Abs(x) : x;

    private double Weight(double mean, double deviation, QuadratureNodes to, int index)
    {
        double point = to.Points[index];
        double mirrored = IsFolded ? Gaussian.Density((point + mean) / deviation) : 0;
        return (Gaussian.Density((point - mean) / deviation) + mirrored) * (to.Weights[index] / deviation);
    }
}

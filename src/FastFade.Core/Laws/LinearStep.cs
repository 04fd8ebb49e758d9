using FastFade.Core.Special;

namespace FastFade.Core.Laws;

/// <summary>The Gaussian step x → Decay·x + Offset + Deviation·ξ, with ξ a standard normal.</summary>
internal readonly record struct LinearStep(double Decay, double Offset, double Deviation)
{
    public double Variance => Deviation * Deviation;

    public double MeanFrom(double x) => Math.FusedMultiplyAdd(Decay, x, Offset);

    /// <summary>The density of the absolute value of a step from 0.</summary>
    public double FoldedDensity(double x) =>
        (Gaussian.Density((x - Offset) / Deviation) + Gaussian.Density((x + Offset) / Deviation)) / Deviation;

    /// <summary>This step and then <paramref name="next"/>, as one step.</summary>
    public LinearStep Then(LinearStep next) =>
        new(Decay * next.Decay, next.MeanFrom(Offset), double.Hypot(next.Decay * Deviation, next.Deviation));

    /// <summary>This step taken <paramref name="times"/> times, as one step.</summary>
    public LinearStep Repeated(int times)
    {
        if (times == 0)
        {
            return new(1, 0, 0);
        }

        return times % 2 == 1 ? Then(Repeated(times - 1)) : Then(this).Repeated(times / 2);
    }
}

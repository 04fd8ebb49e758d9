using FastFade.Core.Laws;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Pde.Guides;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.RareEvents.Controls;

/// <summary>
/// For a disc that is small beside one step, where no smooth control can aim at it. A draw decides beforehand whether each
/// path's next sample is to be faded. Those that are get a step aimed at the disc, and a path that ends on the other side
/// loses its weight. Dividing by the probability of that draw keeps the estimate unbiased.
/// </summary>
internal sealed class ForcedFadeProposal(RareEvent rare, Guide guide, int size)
{
    /// <summary>A smaller power threshold, as a share of the mean power, is lost in the rounding of a step.</summary>
    private const double MinThreshold = 1e-26;

    /// <summary>
    /// The guide can be wrong, so neither outcome is ever ruled out. These bound what a step can do to a weight.
    /// </summary>
    private const double MinChance = 1e-4, MaxChance = 0.98;

    /// <summary>The count that each path must have after its step, or −1 where any will do.</summary>
    private readonly double[] ordered = new double[size];

    /// <summary>The law of the noise of each path that is forced into the disc.</summary>
    private readonly DiscProposal?[] aims = new DiscProposal?[size];

    /// <summary>
    /// The backward equation's guide does not suit, since a continuous path finds a small disc far more easily.
    /// </summary>
    public static bool Suits(RareEvent rare, Guide guide) =>
        !rare.Stepper.ClampsAtZero && rare.HasSmallDisc && guide.IsOfSamples
        && rare.Problem.PowerThreshold
            > MinThreshold * rare.Problem.Channel.LawAt(rare.Problem.Horizon, rare.Problem.Start).MeanPower;

    /// <summary>Picks the paths that are forced into the disc, by systematic sampling, and steers them.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Assign(WeightedPaths weighted, int sample, double uniform)
    {
        NoiseAdjustment adjustment = weighted.Adjustment;
        Span<double> first = weighted.Block.State[0].Span;
        Span<double> second = weighted.Block.State[1].Span;
        Span<double> faded = weighted.Block.Faded.Span;
        Span<double> logWeight = weighted.LogWeight.Span;
        Span<double> logValue = adjustment.LogValue.Span;
        var (stepI, stepQ) = rare.Stepper.Response;
        bool hasComponents = rare.Stepper.HasComponents;
        for (int n = 0; n < ordered.Length; n++)
        {
            int needed = rare.Count - (int)faded[n];
            ordered[n] = -1;
            aims[n] = null;
            if (needed <= 0 || logValue[n] == double.NegativeInfinity)
            {
                continue;
            }

            LinearStep i = stepI with { Offset = stepI.MeanFrom(hasComponents ? first[n] : Math.Sqrt(first[n])) };
            LinearStep q = stepQ with { Offset = stepQ.MeanFrom(second[n]) };
            var aim = DiscProposal.At(rare.Problem.PowerThreshold, rare.Shape, i, q);
            double landI = i.Offset + (i.Deviation * aim.First.Mean);
            double landQ = q.Offset + (q.Deviation * aim.Second.Mean);
            double after = guide.LogValue(landI, landQ, needed - 1, rare.Samples - 2 - sample);
            double chance = needed == rare.Samples - 1 - sample ? 1
                : Math.Clamp(Math.Exp(aim.LogChance + after - logValue[n]), MinChance, MaxChance);
            uniform += chance;
            bool isForced = uniform >= 1;
            ordered[n] = faded[n] + (isForced ? 1 : 0);
            logWeight[n] -= Math.Log(isForced ? chance : 1 - chance);
            if (isForced)
            {
                uniform -= 1;
                aims[n] = aim;
                adjustment.Release(n);
            }
        }
    }

    /// <summary>Once the noise is drawn, narrows that of the paths that are forced into the disc.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Narrow(WeightedPaths weighted)
    {
        Span<double> first = weighted.Block.Noise[0].Span;
        Span<double> second = weighted.Block.Noise[1].Span;
        Span<double> logWeight = weighted.LogWeight.Span;
        double? shape = rare.Stepper.GammaShape;
        for (int n = 0; n < aims.Length; n++)
        {
            if (aims[n] is var (one, two, _))
            {
                double x = first[n];
                double y = second[n];
                first[n] = one.Mean + (one.Deviation * x);
                second[n] = shape is null ? two.Mean + (two.Deviation * y) : two.Deviation * two.Deviation * y;
                logWeight[n] += Math.Log(one.Deviation) + (2 * (shape ?? 0.5) * Math.Log(two.Deviation))
                    + ((x - first[n]) * (x + first[n]) / 2) + ((y - second[n]) * (shape is null ? (y + second[n]) / 2 : 1));
            }
        }
    }

    /// <summary>After the step, gives no weight to a path that ended on the other side than was drawn for it.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void DropMismatched(WeightedPaths weighted)
    {
        Span<double> faded = weighted.Block.Faded.Span;
        Span<double> logWeight = weighted.LogWeight.Span;
        for (int n = 0; n < ordered.Length; n++)
        {
            bool matches = ordered[n] < 0 || ordered[n] == faded[n];
            logWeight[n] = matches ? logWeight[n] : double.NegativeInfinity;
        }
    }
}

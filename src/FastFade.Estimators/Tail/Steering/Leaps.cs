namespace FastFade;

/// <summary>
/// For a disc that is small beside one step, where no smooth control can aim at it. Each path is told beforehand whether
/// its next sample is to be faded. Those that are get a step aimed at the disc, and a path that ends on the wrong side
/// loses its weight. Dividing by the chance of each order keeps that unbiased.
/// </summary>
internal sealed class Leaps(RareEvent rare, Guide guide, int size)
{
    /// <summary>A step cannot be narrowed to less than this share of its variance without rounding it away.</summary>
    private const double LeastVariance = 1e-13;

    private const double LeastChance = 1e-4, MostChance = 0.98;

    /// <summary>The count that each path must have after its step, or −1 where any will do.</summary>
    private readonly double[] ordered = new double[size];

    public static bool Suit(RareEvent rare)
    {
        var (first, second) = rare.Stepper.Response;
        return rare.Stepper is not PowerStepper && rare.HasSmallDisc
            && rare.Problem.PowerThreshold > 1e3 * LeastVariance * rare.Shape * Math.Max(first.Variance, second.Variance);
    }

    /// <summary>Picks the paths that leap, by an even comb over their chances, and steers them.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Order(Swarm swarm, int sample, double uniform)
    {
        Steering steering = swarm.Steering;
        Span<double> first = swarm.Block.First.Span, second = swarm.Block.Second.Span, faded = swarm.Block.Faded.Span;
        Span<double> logWeight = swarm.LogWeight.Span, logValue = steering.LogValue.Span;
        var (stepI, stepQ) = rare.Stepper.Response;
        bool hasComponents = rare.Stepper.HasComponents;
        for (int n = 0; n < ordered.Length; n++)
        {
            int needed = rare.Count - (int)faded[n];
            ordered[n] = -1;
            if (needed <= 0 || logValue[n] == double.NegativeInfinity)
            {
                continue;
            }

            LinearStep i = stepI with { Offset = stepI.MeanFrom(hasComponents ? first[n] : Math.Sqrt(first[n])) };
            LinearStep q = stepQ with { Offset = stepQ.MeanFrom(second[n]) };
            var aim = Aim.At(rare.Problem.PowerThreshold, rare.Shape, i, q);
            double landI = i.Offset + (i.Deviation * aim.First.Mean), landQ = q.Offset + (q.Deviation * aim.Second.Mean);
            double after = guide.At(landI, landQ, needed - 1, rare.Samples - 2 - sample).Value;
            double chance = needed == rare.Samples - 1 - sample ? 1
                : Math.Clamp(Math.Exp(aim.LogChance + after - logValue[n]), LeastChance, MostChance);
            bool leaps = (uniform += chance) >= 1;
            ordered[n] = faded[n] + (leaps ? 1 : 0);
            logWeight[n] -= Math.Log(leaps ? chance : 1 - chance);
            if (leaps)
            {
                uniform -= 1;
                steering.Set(n, aim.First, aim.Second, LeastVariance);
            }
        }
    }

    /// <summary>After the step, takes the weight of each path that did not do as it was told.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Judge(Swarm swarm)
    {
        Span<double> faded = swarm.Block.Faded.Span, logWeight = swarm.LogWeight.Span;
        for (int n = 0; n < ordered.Length; n++)
        {
            logWeight[n] = ordered[n] < 0 || ordered[n] == faded[n] ? logWeight[n] : double.NegativeInfinity;
        }
    }
}

using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Core.Results;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;

namespace FastFade.Estimators.Gradients.Malliavin;

/// <summary>
/// The gradient of E[Z_N] as the mean of Σ 1{X_n &lt; γ}·π_n·Δt (Delgado-Vences, 2026, Theorem 3), for all parameters in one
/// pass. It is one thread's workspace, and allocates nothing.
/// </summary>
internal sealed class MeanWeights(
    FadeProblem problem, ChainRule chainRule, MeanWeights.OfSample[] laws, SimulationOptions options)
{
    /// <summary>The paths whose state and sums fit the first-level cache together.</summary>
    public const int Paths = 128;

    /// <summary>The steps whose normals are drawn together: 20 KB.</summary>
    private const int StagedSteps = PathBlock.StagedDoubles / (2 * Paths);

    private readonly FadeProblem problem = problem;
    private readonly OfSample[] laws = laws;
    private readonly IqStepper stepper = new(problem, chainRule.Pair, Scheme.Exact);
    private readonly PathBlock block = new(PathShape.Plane, Paths, options.Backend);
    private readonly WeightSums sums = new(Paths);

    /// <summary>The weights at each sample, or the one set of a stationary channel.</summary>
    public static OfSample[] Laws(FadeProblem problem, GaussianPair pair)
    {
        OfSample At(int sample)
        {
            // A fixed start is not random, and carries no weight.
            var (i, q) = OutageGradient.Laws(problem, pair, sample * problem.SamplePeriod);
            return i.Law.Deviation > 0
                ? new(new(i, pair.InPhase.Volatility, problem.Threshold), new(q, pair.Quadrature.Volatility, problem.Threshold))
                : default;
        }

        return [.. Enumerable.Range(0, problem.Start.IsStationary ? 1 : problem.Samples).Select(At)];
    }

    /// <summary>Adds the fade time, and then the derivative along each direction.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Run(long firstPath, int paths, Span<RunningMoments> moments)
    {
        int samples = problem.Samples;
        double[][] directions = chainRule.Directions;
        block.Reset(options.Seed, firstPath, paths);
        sums.Clear();
        stepper.Enter(block);
        AlignedBuffer noNoise = block.Stages.Slice(0, 2 * block.Count);
        noNoise.Span.Clear();
        block.Backend.Run(new Kernel(this, firstSample: 0, noNoise));
        for (int sample = 1; sample < samples; sample += StagedSteps)
        {
            AlignedBuffer normals = block.Stages.Slice(0, 2 * Math.Min(StagedSteps, samples - sample) * block.Count);
            block.Random.DrawRows(normals);
            block.Backend.Run(new Kernel(this, sample, normals));
        }

        Span<double> faded = block.Faded.Span[..paths];
        foreach (ref double count in faded)
        {
            count *= problem.SamplePeriod;
        }

        moments[0].Add(faded);
        for (int n = 0; n < directions.Length; n++)
        {
            moments[n + 1].Add(sums.Along(directions[n], problem.SamplePeriod, paths));
        }
    }

    /// <summary>The weights of I and of Q at one sample.</summary>
    public readonly struct OfSample(MalliavinWeights i, MalliavinWeights q)
    {
        public readonly MalliavinWeights I = i, Q = q;
    }

    /// <summary>Takes each vector of paths through some samples, with its state and its seven sums in registers.</summary>
    private readonly struct Kernel(MeanWeights owner, int firstSample, AlignedBuffer normals) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int count = owner.block.Count;
            Span<V> inPhase = owner.block.State[0].As<V>(count);
            Span<V> quadrature = owner.block.State[1].As<V>(count);
            Span<V> faded = owner.block.Faded.As<V>(count);
            Span<V> noiseI = normals.As<V>(normals.Length / 2);
            Span<V> noiseQ = normals.From(normals.Length / 2).As<V>(normals.Length / 2)[..noiseI.Length];
            owner.sums.Of<V>(0, count, out var ratesI, out var levelsI, out var spreadsI, out var thresholds);
            owner.sums.Of<V>(1, count, out var ratesQ, out var levelsQ, out var spreadsQ, out _);
            ReadOnlySpan<OfSample> laws = owner.laws;

            // Sample 0 is drawn and counted already, so it takes a step that changes nothing.
            LinearStep stay = new(Decay: 1, Offset: 0, Deviation: 0);
            IqFormula<V> step = new(firstSample == 0 ? (stay, stay) : owner.stepper.Step);
            V perFade = firstSample == 0 ? 0.0 : 1.0;
            V limit = owner.problem.PowerThreshold;
            for (int n = 0; n < faded.Length; n++)
            {
                V i = inPhase[n], q = quadrature[n], fades = faded[n], threshold = thresholds[n];
                V rateI = ratesI[n], levelI = levelsI[n], spreadI = spreadsI[n];
                V rateQ = ratesQ[n], levelQ = levelsQ[n], spreadQ = spreadsQ[n];
                for (int at = n, sample = firstSample; (uint)at < (uint)noiseI.Length; at += faded.Length, sample++)
                {
                    V isFaded = V.Less(step.Apply(ref i, ref q, noiseI[at], noiseQ[at]), limit);
                    ref readonly OfSample law = ref laws[Math.Min(sample, laws.Length - 1)];
                    fades += isFaded & perFade;
                    law.I.Add(i, isFaded, ref rateI, ref levelI, ref spreadI, ref threshold);
                    law.Q.Add(q, isFaded, ref rateQ, ref levelQ, ref spreadQ, ref threshold);
                }

                inPhase[n] = i;
                quadrature[n] = q;
                faded[n] = fades;
                thresholds[n] = threshold;
                ratesI[n] = rateI;
                levelsI[n] = levelI;
                spreadsI[n] = spreadI;
                ratesQ[n] = rateQ;
                levelsQ[n] = levelQ;
                spreadsQ[n] = spreadQ;
            }
        }
    }
}

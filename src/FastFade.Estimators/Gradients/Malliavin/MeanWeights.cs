using FastFade.Core.Dynamics;
using FastFade.Core.Results;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;

namespace FastFade.Estimators.Gradients.Malliavin;

/// <summary>
/// The gradient of E[Z_N] as the mean of Σ 1{X_n &lt; γ}·π_n·Δt (Delgado-Vences, 2026, Theorem 3), for all parameters in one
/// pass. It is one thread's workspace, and allocates nothing.
/// </summary>
internal sealed class MeanWeights(
    FadeProblem problem, ChainRule chainRule, (GaussianSensitivity I, GaussianSensitivity Q)[] laws, SimulationOptions options)
{
    /// <summary>The paths whose state and sums fit the first-level cache together.</summary>
    public const int Paths = 128;

    private readonly FadeProblem problem = problem;
    private readonly IqStepper stepper = new(problem, chainRule.Pair, Scheme.Exact);
    private readonly PathBlock block = new(PathShape.Plane, Paths, options.Backend);
    private readonly WeightSums sums = new(Paths);

    /// <summary>The laws at each sample, or the one law of a stationary channel.</summary>
    public static (GaussianSensitivity I, GaussianSensitivity Q)[] Laws(FadeProblem problem, GaussianPair pair) =>
        [.. Enumerable.Range(0, problem.Start.IsStationary ? 1 : problem.Samples)
            .Select(n => OutageGradient.Laws(problem, pair, n * problem.SamplePeriod))];

    /// <summary>Adds the fade time, and then the derivative along each direction.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Run(long firstPath, int paths, Span<RunningMoments> moments)
    {
        int samples = problem.Samples;
        GaussianPair pair = chainRule.Pair;
        double[][] directions = chainRule.Directions;
        block.Reset(options.Seed, firstPath, paths);
        sums.Clear();
        stepper.Enter(block);
        for (int sample = 0; sample < samples; sample++)
        {
            // A fixed start is not random, and carries no weight.
            ref var law = ref laws[Math.Min(sample, laws.Length - 1)];
            if (law.I.Law.Deviation > 0)
            {
                block.Backend.Run(new Kernel(this, 0, law.I, pair.InPhase.Volatility));
                block.Backend.Run(new Kernel(this, 1, law.Q, pair.Quadrature.Volatility));
            }

            if (sample < samples - 1)
            {
                stepper.Advance(block, sample);
            }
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

    private readonly ref struct Kernel(MeanWeights owner, int component, in GaussianSensitivity law, double volatility) : IKernel
    {
        private readonly ref readonly GaussianSensitivity law = ref law;

        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int count = owner.block.Count;
            Span<V> i = owner.block.State[0].As<V>(count);
            Span<V> q = owner.block.State[1].As<V>(count);
            Span<V> own = component == 0 ? i : q;
            owner.sums.Of<V>(component, count, out var rate, out var level, out var spread, out var threshold);
            MalliavinWeights<V> weights = new(law, volatility, owner.problem.Threshold);
            V limit = owner.problem.PowerThreshold;
            for (int n = 0; n < i.Length; n++)
            {
                V isFaded = V.Less(V.Fma(i[n], i[n], q[n] * q[n]), limit);
                weights.Add(own[n], isFaded, ref rate[n], ref level[n], ref spread[n], ref threshold[n]);
            }
        }
    }
}

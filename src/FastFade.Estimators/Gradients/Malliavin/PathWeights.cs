using FastFade.Core.Dynamics;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Samplers;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;

namespace FastFade.Estimators.Gradients.Malliavin;

/// <summary>
/// The Malliavin weight of a whole path: the sum of its steps' weights, each with the state before it held fixed. The sums
/// travel with the paths through resampling. Once a path is in the event, its later steps would add only noise.
/// </summary>
internal sealed class PathWeights(RareEvent rare, GaussianPair pair, int size) : IPathStatistics
{
    private readonly RareEvent rare = rare;
    private readonly GaussianPair pair = pair;

    public WeightSums Sums { get; } = new(size);

    public IEnumerable<AlignedBuffer> Buffers => Sums.Buffers;

    public void Enter(PathBlock block)
    {
        Sums.Clear();
        for (int component = 0; component < 2 && rare.Problem.Start.IsStationary; component++)
        {
            block.Backend.Run(new Kernel(this, block, component, sample: -1));
        }
    }

    public void Step(PathBlock block, int sample)
    {
        block.Backend.Run(new Kernel(this, block, 0, sample));
        block.Backend.Run(new Kernel(this, block, 1, sample));
    }

    private readonly struct Kernel(PathWeights owner, PathBlock block, int component, int sample) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            FadeProblem problem = owner.rare.Problem;
            Component part = owner.pair.Parts[component];
            int count = block.Count;
            Span<V> state = block.State[component].As<V>(count);
            Span<V> faded = block.Faded.As<V>(count);
            Span<V> noise = block.Noise[component].As<V>(count);
            owner.Sums.Of<V>(component, count, out var rate, out var level, out var spread, out var threshold);

            // These are the weights of a step from 0. The state adds to ∂μ/∂k, and a fixed start to what shrinks against γ.
            var step = GaussianSensitivity.Of(part, sample < 0 ? null : 0, problem.SamplePeriod);
            double pull = sample < 0 ? 0 : Math.Exp(-part.ReversionRate * problem.SamplePeriod) / step.Law.Deviation;
            MalliavinWeights weights = new(step, part.Volatility, problem.Threshold);
            V rateByState = -problem.SamplePeriod * pull;
            V goal = sample < 0 ? double.PositiveInfinity : owner.rare.Count;
            V thresholdByState = sample == 0 && !problem.Start.IsStationary ? -pull / problem.Threshold : 0;
            for (int n = 0; n < state.Length; n++)
            {
                V isShort = V.Less(faded[n], goal);
                V xi = isShort & noise[n];
                weights.AddMoments(xi, isShort & V.Fma(xi, xi, -1.0), ref rate[n], ref level[n], ref spread[n], ref threshold[n]);
                rate[n] = V.Fma(rateByState * state[n], xi, rate[n]);
                threshold[n] = V.Fma(thresholdByState * state[n], xi, threshold[n]);
            }
        }
    }
}

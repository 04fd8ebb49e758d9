using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Paths;

/// <summary>
/// Steps a square-root process by its noncentral chi-squared law: R′ = (a√R + σξ)² + 2σ²G, with G a gamma variate of
/// shape m − ½. One component carries the mean and the other 2m − 1 are summed in G, which covers every m ≥ ½.
/// </summary>
internal sealed class ExactPowerStepper : Stepper
{
    private readonly double powerThreshold, shape;

    public ExactPowerStepper(FadeProblem problem, SquareRootProcess process)
    {
        shape = process.M - 0.5;
        Entry = process.Entry(problem.Start);
        Step = process.Part.Transition(problem.SamplePeriod);
        FixedPower = problem.Start.Power;
        powerThreshold = problem.PowerThreshold;
    }

    public override double? GammaShape => shape;

    public override (LinearStep First, LinearStep Second) Response => (Step, Step);

    /// <summary>The step of the component that carries the mean, into sample 0.</summary>
    public LinearStep Entry { get; }

    /// <summary>Its step from each sample to the next.</summary>
    public LinearStep Step { get; }

    public double? FixedPower { get; }

    public override PathShape Shape => PathShape.Line;

    public override bool HasComponents => false;

    public override int NormalsPerStep => 0;

    public override void DrawEntry(PathBlock block)
    {
        if (FixedPower is null)
        {
            block.DrawNormalAndGamma(shape);
        }
    }

    public override void MoveEntry(PathBlock block)
    {
        if (FixedPower is { } power)
        {
            block.Fill(block.State[0], power);
            block.Fill(block.Faded, power < powerThreshold ? 1 : 0);
            return;
        }

        block.Run(new Kernel(block, Entry, powerThreshold));
    }

    public override void Draw(PathBlock block, int sample) => block.DrawNormalAndGamma(shape);

    public override void Move(PathBlock block, int sample) => block.Run(new Kernel(block, Step, powerThreshold));

    private readonly struct Kernel(PathBlock block, LinearStep step, double powerThreshold) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int count = block.Count;
            Span<V> power = block.State[0].As<V>(count);
            Span<V> faded = block.Faded.As<V>(count);
            Span<V> normal = block.Noise[0].As<V>(count);
            Span<V> gamma = block.Noise[1].As<V>(count);
            V decay = step.Decay;
            V deviation = step.Deviation;
            V gammaScale = 2 * step.Variance;
            V level = powerThreshold;
            for (int n = 0; n < power.Length; n++)
            {
                V lead = V.Fma(deviation, normal[n], decay * V.Sqrt(power[n]));
                V next = V.Fma(lead, lead, gammaScale * gamma[n]);
                power[n] = next;
                faded[n] = V.CountLess(faded[n], next, level);
            }
        }
    }
}

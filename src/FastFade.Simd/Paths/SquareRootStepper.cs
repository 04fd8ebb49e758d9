using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Paths;

/// <summary>Euler's or Milstein's step for the power of a Rayleigh or Nakagami channel.</summary>
internal sealed class SquareRootStepper : PowerStepper
{
    private readonly ExactPowerStepper exact;
    private readonly SquareRootProcess process;
    private readonly double period;
    private readonly double powerThreshold;

    public SquareRootStepper(FadeProblem problem, SquareRootProcess process, Scheme scheme)
        : base(scheme)
    {
        exact = new(problem, process);
        this.process = process;
        period = problem.SamplePeriod;
        powerThreshold = problem.PowerThreshold;
        RequireStable(scheme, process.PowerRate, period, "rate*dt");
    }

    public override double? EntryGammaShape => exact.GammaShape;

    public override (LinearStep First, LinearStep Second) Response =>
        (new(1, 0, Math.Sqrt(process.Diffusivity * period)), default);

    public override void DrawEntry(PathBlock block) => exact.DrawEntry(block);

    public override void MoveEntry(PathBlock block) => exact.MoveEntry(block);

    public override void Move(PathBlock block, int sample) => block.Run(new Kernel(block, this));

    private readonly struct Kernel(PathBlock block, SquareRootStepper stepper) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int count = block.Count;
            Span<V> power = block.State[0].As<V>(count);
            Span<V> faded = block.Faded.As<V>(count);
            Span<V> normal = block.Noise[0].As<V>(count);
            double period = stepper.period;
            double spread = stepper.process.Diffusivity * period;
            V decay = 1 - (stepper.process.PowerRate * period);
            V inflow = stepper.process.Inflow * period;
            V variancePerPower = 4 * spread;
            V skew = stepper.MilsteinWeight * spread;
            V level = stepper.powerThreshold;
            for (int n = 0; n < power.Length; n++)
            {
                V next = Next(V.Fma(decay, power[n], inflow), variancePerPower * power[n], skew, normal[n]);
                power[n] = next;
                faded[n] = V.CountLess(faded[n], next, level);
            }
        }
    }
}

namespace FastFade;

/// <summary>Steps (I, Q). Every scheme is a linear Gaussian step here, so they differ in their constants alone.</summary>
internal sealed class IqStepper : Stepper
{
    private readonly double powerThreshold;

    public IqStepper(FadeProblem problem, IqChannel channel, Scheme scheme)
    {
        double period = problem.SamplePeriod;
        RequireStable(scheme, Math.Max(channel.InPhase.ReversionRate, channel.Quadrature.ReversionRate), period, "k*dt");
        Entry = (channel.InPhase.Entry(problem.Start.InPhase), channel.Quadrature.Entry(problem.Start.Quadrature));
        Step = (channel.InPhase.Transition(period, scheme), channel.Quadrature.Transition(period, scheme));
        powerThreshold = problem.PowerThreshold;
    }

    /// <summary>The step that draws sample 0.</summary>
    public (LinearStep I, LinearStep Q) Entry { get; }

    /// <summary>The step from each sample to the next.</summary>
    public (LinearStep I, LinearStep Q) Step { get; }

    public override bool HasComponents => true;

    public override int NormalsPerStep => 2;

    public override void Enter(PathBlock block)
    {
        // A fixed start draws its noise too, so that a path's steps are the same from every start.
        block.DrawNormals();
        block.Backend.Run(new Kernel(block, Entry.I, Entry.Q, powerThreshold));
    }

    [MethodImpl(Backends.HotLoop)]
    public override void Draw(PathBlock block, int sample) => block.DrawNormals();

    [MethodImpl(Backends.HotLoop)]
    public override void Move(PathBlock block, int sample) => block.Backend.Run(new Kernel(block, Step.I, Step.Q, powerThreshold));

    private readonly struct Kernel(PathBlock block, LinearStep stepI, LinearStep stepQ, double powerThreshold) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int count = block.Count;
            Span<V> inPhase = block.First.As<V>(count), quadrature = block.Second.As<V>(count), faded = block.Faded.As<V>(count);
            Span<V> noiseI = block.FirstNoise.As<V>(count), noiseQ = block.SecondNoise.As<V>(count);
            V decayI = stepI.Decay, offsetI = stepI.Offset, deviationI = stepI.Deviation;
            V decayQ = stepQ.Decay, offsetQ = stepQ.Offset, deviationQ = stepQ.Deviation;
            V level = powerThreshold;
            for (int n = 0; n < faded.Length; n++)
            {
                V i = V.Fma(deviationI, noiseI[n], V.Fma(decayI, inPhase[n], offsetI));
                V q = V.Fma(deviationQ, noiseQ[n], V.Fma(decayQ, quadrature[n], offsetQ));
                inPhase[n] = i;
                quadrature[n] = q;
                faded[n] = PathBlock.CountFade(faded[n], V.Fma(i, i, q * q), level);
            }
        }
    }
}

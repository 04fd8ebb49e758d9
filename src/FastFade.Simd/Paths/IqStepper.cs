using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Simd.Lanes;
using FastFade.Simd.Tallies;

namespace FastFade.Simd.Paths;

/// <summary>Steps (I, Q). Every scheme is a linear Gaussian step here, so they differ in their constants alone.</summary>
internal sealed class IqStepper : Stepper
{
    private readonly double powerThreshold;
    private readonly bool? startsFaded;

    public IqStepper(FadeProblem problem, GaussianPair pair, Scheme scheme)
    {
        double period = problem.SamplePeriod;
        RequireStable(scheme, pair.FastestReversion, period, "k*dt");
        Entry = (pair.InPhase.Entry(problem.Start.InPhase), pair.Quadrature.Entry(problem.Start.Quadrature));
        Step = (pair.InPhase.Transition(period, scheme), pair.Quadrature.Transition(period, scheme));
        powerThreshold = problem.PowerThreshold;
        startsFaded = problem.StartsFaded;
    }

    /// <summary>The step that draws sample 0.</summary>
    public (LinearStep I, LinearStep Q) Entry { get; }

    /// <summary>The step from each sample to the next.</summary>
    public (LinearStep I, LinearStep Q) Step { get; }

    public override PathShape Shape => PathShape.Plane;

    public override bool HasComponents => true;

    public override int NormalsPerStep => 2;

    public override (LinearStep First, LinearStep Second) Response => Step;

    /// <summary>A fixed start draws its noise too, so that a path's steps are the same from every start.</summary>
    public override void DrawEntry(PathBlock block) => block.DrawNormals();

    public override void MoveEntry(PathBlock block)
    {
        block.Run(new OneStep(block, Entry, powerThreshold));

        // Rounded to floats, a start at the threshold could fall on its other side.
        if (startsFaded is { } isFaded)
        {
            block.Fill(block.Faded, isFaded ? 1 : 0);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    public override void Draw(PathBlock block, int sample) => block.DrawNormals();

    [MethodImpl(Backends.HotLoop)]
    public override void Move(PathBlock block, int sample) => block.Run(new OneStep(block, Step, powerThreshold));

    public override void CountFades(PathBlock block, int steps) =>
        block.Run(new StagedWalk<ITally.Total>(block, Step, powerThreshold, steps));

    public override void CountLongest(PathBlock block, int steps) =>
        block.Run(new StagedWalk<ITally.Longest>(block, Step, powerThreshold, steps));

    private readonly struct OneStep(PathBlock block, (LinearStep, LinearStep) step, double powerThreshold) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int count = block.Count;
            Span<V> i = block.State[0].As<V>(count);
            Span<V> q = block.State[1].As<V>(count);
            Span<V> faded = block.Faded.As<V>(count);
            Span<V> noiseI = block.Noise[0].As<V>(count);
            Span<V> noiseQ = block.Noise[1].As<V>(count);
            IqFormula<V> formula = new(step);
            V level = powerThreshold;
            for (int n = 0; n < faded.Length; n++)
            {
                faded[n] = V.CountLess(faded[n], formula.Apply(ref i[n], ref q[n], noiseI[n], noiseQ[n]), level);
            }
        }
    }
}

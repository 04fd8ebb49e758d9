using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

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
        block.Run(new AllSteps(block, Step, powerThreshold, steps));

    /// <summary>The step's constants, spread over lanes.</summary>
    private readonly struct Formula<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly V decayI, offsetI, deviationI, decayQ, offsetQ, deviationQ, level;

        [MethodImpl(AggressiveInlining)]
        public Formula(in (LinearStep I, LinearStep Q) step, double powerThreshold)
        {
            decayI = step.I.Decay;
            offsetI = step.I.Offset;
            deviationI = step.I.Deviation;
            decayQ = step.Q.Decay;
            offsetQ = step.Q.Offset;
            deviationQ = step.Q.Deviation;
            level = powerThreshold;
        }

        [MethodImpl(AggressiveInlining)]
        public void Apply(ref V i, ref V q, ref V faded, V noiseI, V noiseQ)
        {
            i = V.Fma(deviationI, noiseI, V.Fma(decayI, i, offsetI));
            q = V.Fma(deviationQ, noiseQ, V.Fma(decayQ, q, offsetQ));
            faded = V.CountLess(faded, V.Fma(i, i, q * q), level);
        }
    }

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
            Formula<V> formula = new(step, powerThreshold);
            for (int n = 0; n < faded.Length; n++)
            {
                formula.Apply(ref i[n], ref q[n], ref faded[n], noiseI[n], noiseQ[n]);
            }
        }
    }

    /// <summary>The main job: each vector of paths stays in registers from its first step to its last.</summary>
    private readonly struct AllSteps(PathBlock block, (LinearStep, LinearStep) step, double powerThreshold, int steps) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int count = block.Count;
            Span<V> i = block.State[0].As<V>(count);
            Span<V> q = block.State[1].As<V>(count);
            Span<V> faded = block.Faded.As<V>(count);
            Span<Xoshiro<V>> streams = block.Random.As<V>();
            Formula<V> formula = new(step, powerThreshold);
            for (int n = 0; n < faded.Length; n++)
            {
                faded[n] = Walk(formula, streams[n], i[n], q[n], faded[n], steps);
            }
        }

        [MethodImpl(Backends.HotLoop)]
        private static V Walk<V>(in Formula<V> formula, in Xoshiro<V> stream, in V startI, in V startQ, in V start, int steps)
            where V : unmanaged, ILanes<V>
        {
            V i = startI;
            V q = startQ;
            V faded = start;
            NormalPipeline<V> normals = new(stream);
            for (int step = -NormalPipeline<V>.Depth; step < steps; step++)
            {
                if (step >= 0)
                {
                    formula.Apply(ref i, ref q, ref faded, normals.First, normals.Second);
                }

                normals.Advance();
            }

            return faded;
        }
    }
}

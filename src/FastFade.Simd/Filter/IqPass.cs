using FastFade.Core.Laws;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;
using FastFade.Simd.Random;
using FastFade.Simd.Tallies;

namespace FastFade.Simd.Filter;

/// <summary>The pass in floats for a channel stepped as (I, Q).</summary>
/// <remarks>
/// A step is one long dependency chain. So it is cut into four stages, in two software-pipelined loops. One loop for all four is
/// no faster, and needs more than the 16 registers of AVX2. Each of I and Q is kept in units of its step's deviation, which saves
/// a product.
/// </remarks>
internal sealed class IqPass(IqStepper stepper, int samples, FadeQuantity quantity, Backend backend) : IFloatPass
{
    /// <summary>Their streams and results take 12 KB of the first-level cache.</summary>
    private const int Paths = 256;

    /// <summary>The room for one normal of each step that goes through the loops together: 8 KB.</summary>
    private const int StagedDoubles = 1024;

    private readonly int samples = samples;
    private readonly (LinearStep I, LinearStep Q) entry = InUnitsOf(stepper.Step, stepper.Entry);
    private readonly (LinearStep I, LinearStep Q) step = InUnitsOf(stepper.Step, stepper.Step);

    /// <summary>The weight of Q's square in the power, and the peak's power. The unit is that of I's square.</summary>
    private readonly double weightOfQ = stepper.Step.Q.Variance / stepper.Step.I.Variance;
    private readonly double peakPower = Math.Pow(Peak(stepper, samples), 2) / stepper.Step.I.Variance;

    private readonly AlignedBuffer firsts = new(StagedDoubles), seconds = new(StagedDoubles);

    public RoughStreams Random { get; } = new(Paths, backend);

    public AlignedBuffer Thresholds { get; } = new(Paths / 2);

    public AlignedBuffer Counts { get; } = new(Paths / 2);

    public AlignedBuffer Nearest { get; } = new(Paths / 2);

    /// <summary>The bound for a stepper's paths, or null where floats cannot hold them.</summary>
    public static FloatBound? BoundFor(IqStepper stepper, int samples)
    {
        double peak = Peak(stepper, samples);
        double Largest(LinearStep entry, LinearStep step) => RoughSteps.LargestError(entry, step, samples, peak);

        // The normals' error is that of a pair. So the errors of I and Q can be bounded as one vector, which is tighter where
        // the two are alike.
        double apart = double.Hypot(Largest(stepper.Entry.I, stepper.Step.I), Largest(stepper.Entry.Q, stepper.Step.Q));
        double together = Largest(Joint(stepper.Entry), Joint(stepper.Step));
        double error = Math.Min(apart, together);

        // The weight of Q's square costs two roundings, as a third square would.
        double finest = Math.Min(stepper.Step.I.Variance, stepper.Step.Q.Variance);
        return peak * peak < FloatBound.LargestPower * finest
            ? new(error, Squares: 3, Pairs: samples, Unit: stepper.Step.I.Variance)
            : null;
    }

    public void Run(CancellationToken cancellation)
    {
        if (quantity == FadeQuantity.Longest)
        {
            backend.RunMixed(new Kernel<ITally.Longest>(this));
        }
        else
        {
            backend.RunMixed(new Kernel<ITally.Total>(this));
        }
    }

    private static (LinearStep I, LinearStep Q) InUnitsOf((LinearStep I, LinearStep Q) units, (LinearStep I, LinearStep Q) step)
    {
        static LinearStep Scaled(LinearStep each, double unit) => new(each.Decay, each.Offset / unit, each.Deviation / unit);
        return (Scaled(step.I, units.I.Deviation), Scaled(step.Q, units.Q.Deviation));
    }

    /// <summary>A step that does at least as much to a length as these two do to a vector.</summary>
    private static LinearStep Joint((LinearStep I, LinearStep Q) step) => new(
        Decay: Math.Max(Math.Abs(step.I.Decay), Math.Abs(step.Q.Decay)),
        Offset: double.Hypot(step.I.Offset, step.Q.Offset),
        Deviation: Math.Max(step.I.Deviation, step.Q.Deviation));

    /// <summary>An envelope that few paths pass. The bound holds for those that do not.</summary>
    private static double Peak(IqStepper stepper, int samples)
    {
        double Farthest(LinearStep entry, LinearStep step)
        {
            LinearStep last = entry.Then(step.Repeated(samples - 1));
            double mean = Math.Max(Math.Abs(entry.Offset), Math.Abs(last.Offset));
            return mean + (RoughSteps.PeakDeviations * Math.Max(entry.Deviation, last.Deviation));
        }

        return double.Hypot(Farthest(stepper.Entry.I, stepper.Step.I), Farthest(stepper.Entry.Q, stepper.Step.Q));
    }

    private readonly struct Kernel<TTally>(IqPass owner) : IMixedKernel
        where TTally : ITally
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V, F>()
            where V : unmanaged, ILanes<V>
            where F : unmanaged, ILanes<F>, IHalfLanes<F>
        {
            Span<F> levels = owner.Thresholds.As<F>(Paths / 2);
            Span<F> x = owner.firsts.As<F>(StagedDoubles);
            Span<F> y = owner.seconds.As<F>(StagedDoubles);
            for (int n = 0; n < levels.Length; n++)
            {
                Walker<F> walker = new() { MinusLevel = -levels[n], Nearest = double.PositiveInfinity, MaxExcess = -levels[n] };
                for (int done = 0; done < owner.samples; done += x.Length)
                {
                    int steps = Math.Min(owner.samples - done, x.Length);
                    owner.Random.DrawWords<V, F>(n, x[..steps], y, stride: 1);
                    if (done == 0)
                    {
                        Enter(ref walker, x[0], y[0]);
                    }

                    int first = done == 0 ? 1 : 0;
                    Walk(ref walker, x[first..steps], y[first..]);
                }

                owner.Random.HasNoOutlier.As<F>(Paths / 2)[n] &= F.Less(walker.MaxExcess, walker.MinusLevel + owner.peakPower);
                owner.Counts.As<F>(Paths / 2)[n] = walker.Count;
                owner.Nearest.As<F>(Paths / 2)[n] = walker.Nearest;
            }
        }

        /// <summary>Takes note of a sample's power less the level.</summary>
        [MethodImpl(AggressiveInlining)]
        private static void Observe<F>(F excess, ref F count, ref F run, ref F nearest, ref F maxExcess)
            where F : unmanaged, ILanes<F>
        {
            TTally.Add(ref count, ref run, excess, threshold: default);
            nearest = F.MinAbs(nearest, excess);
            maxExcess = F.Max(maxExcess, excess);
        }

        /// <summary>Makes the first sample from the first word.</summary>
        [MethodImpl(AggressiveInlining)]
        private void Enter<F>(ref Walker<F> walker, F minusLog2, F low)
            where F : unmanaged, ILanes<F>, IHalfLanes<F>
        {
            RoughNormals.Pair(minusLog2, low, out F noiseI, out F noiseQ);
            F i = F.Fma(owner.entry.I.Deviation, noiseI, owner.entry.I.Offset);
            F q = F.Fma(owner.entry.Q.Deviation, noiseQ, owner.entry.Q.Offset);
            F excess = F.Fma(i, i, F.Fma(q * owner.weightOfQ, q, walker.MinusLevel));
            Observe(excess, ref walker.Count, ref walker.Run, ref walker.Nearest, ref walker.MaxExcess);
            walker.I = i;
            walker.Q = q;
        }

        /// <summary>Finishes the normals of the words that were drawn, and takes a step with each pair.</summary>
        [MethodImpl(Backends.HotLoop)]
        private void Walk<F>(ref Walker<F> walker, Span<F> x, Span<F> y)
            where F : unmanaged, ILanes<F>, IHalfLanes<F>
        {
            // Copies stay in registers.
            F decayI = owner.step.I.Decay, offsetI = owner.step.I.Offset;
            F decayQ = owner.step.Q.Decay, offsetQ = owner.step.Q.Offset;
            F i = walker.I, q = walker.Q, count = walker.Count, run = walker.Run;
            F minusLevel = walker.MinusLevel, nearest = walker.Nearest, maxExcess = walker.MaxExcess;
            F weightOfQ = owner.weightOfQ;
            bool areAlike = owner.weightOfQ == 1;
            y = y[..x.Length];
            for (int at = 0, behind = -RoughStreams.Lag; behind < x.Length; at++, behind++)
            {
                if ((uint)at < (uint)x.Length)
                {
                    F radius = F.Sqrt(x[at]);
                    RoughNormals.Direction(y[at], out F cos, out F sin);
                    x[at] = F.Fma(radius, cos, offsetI);
                    y[at] = F.Fma(radius, sin, offsetQ);
                }

                if ((uint)behind < (uint)x.Length)
                {
                    i = F.Fma(decayI, i, x[behind]);
                    q = F.Fma(decayQ, q, y[behind]);
                    F ofQ = areAlike ? F.Fma(q, q, minusLevel) : F.Fma(q * weightOfQ, q, minusLevel);
                    Observe(F.Fma(i, i, ofQ), ref count, ref run, ref nearest, ref maxExcess);
                }
            }

            walker.I = i;
            walker.Q = q;
            walker.Count = count;
            walker.Run = run;
            walker.Nearest = nearest;
            walker.MaxExcess = maxExcess;
        }
    }

    private struct Walker<F>
    {
        public F I, Q, Count, Run, MinusLevel, Nearest, MaxExcess;
    }
}

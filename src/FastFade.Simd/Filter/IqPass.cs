using FastFade.Core.Laws;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;
using FastFade.Simd.Random;
using FastFade.Simd.Tallies;

namespace FastFade.Simd.Filter;

/// <summary>The pass in floats for a channel stepped as (I, Q), staged like <see cref="StagedWalk{TTally}"/>.</summary>
internal sealed class IqPass(IqStepper stepper, int samples, FadeQuantity quantity, Backend backend) : IFloatPass
{
    /// <summary>Their streams and results take 12 KB of the first-level cache.</summary>
    private const int Paths = 256;

    /// <summary>The steps that go through each loop together: 12 KB.</summary>
    private const int StagedDoubles = 1536;

    /// <summary>A path goes this many deviations past its mean once in 1e9 samples. It is then redone in doubles.</summary>
    private const double PeakDeviations = 6.5;

    private readonly IqStepper stepper = stepper;
    private readonly int samples = samples;
    private readonly double peak = Peak(stepper, samples);
    private readonly AlignedBuffer stages = new(StagedDoubles);

    public RoughStreams Random { get; } = new(Paths, backend);

    public AlignedBuffer Thresholds { get; } = new(Paths / 2);

    public AlignedBuffer Counts { get; } = new(Paths / 2);

    public AlignedBuffer Nearest { get; } = new(Paths / 2);

    /// <summary>The bound for a stepper's paths, or null where floats cannot hold them.</summary>
    /// <remarks>
    /// A step x → a·x + b + s·ξ adds s times the normal's error. It also rounds a, b, s, the sum b + s·ξ and its result. The
    /// decay shrinks the error that came before.
    /// </remarks>
    public static FloatBound? BoundFor(IqStepper stepper, int samples)
    {
        double peak = Peak(stepper, samples);
        double Added(LinearStep step) =>
            (step.Deviation * RoughNormals.Error)
            + (2 * RoughNormals.Rounding * (peak + Math.Abs(step.Offset) + (step.Deviation * RoughNormals.Largest)));
        double Largest(LinearStep entry, LinearStep step)
        {
            // The error moves steadily from that of the entry towards its limit, so it is largest at one of the two ends.
            LinearStep growth = new(Math.Abs(step.Decay) * (1 + RoughNormals.Rounding), Added(step), Deviation: 0);
            return Math.Max(Added(entry), growth.Repeated(samples - 1).MeanFrom(Added(entry)));
        }

        double error = double.Hypot(Largest(stepper.Entry.I, stepper.Step.I), Largest(stepper.Entry.Q, stepper.Step.Q));
        return peak * peak <= FloatBound.LargestPower ? new(error, Squares: 2, Pairs: samples) : null;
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

    /// <summary>An envelope that few paths pass. The bound holds for those that do not.</summary>
    private static double Peak(IqStepper stepper, int samples)
    {
        double Farthest(LinearStep entry, LinearStep step)
        {
            LinearStep last = entry.Then(step.Repeated(samples - 1));
            double mean = Math.Max(Math.Abs(entry.Offset), Math.Abs(last.Offset));
            return mean + (PeakDeviations * Math.Max(entry.Deviation, last.Deviation));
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
            Span<Xoshiro<V>> streams = owner.Random.Words.As<V>();
            Span<F> levels = owner.Thresholds.As<F>(Paths / 2);
            Span<Stage<F>> stages = owner.stages.As<Stage<F>>(StagedDoubles);
            IqFormula<F> entry = new(owner.stepper.Entry);
            IqFormula<F> step = new(owner.stepper.Step);
            for (int n = 0; n < levels.Length; n++)
            {
                Walker<F> walker = new() { Level = levels[n], Nearest = double.PositiveInfinity, Min = 0.5, Max = 0.5 };
                for (int done = 0; done < owner.samples; done += stages.Length)
                {
                    Span<Stage<F>> some = stages[..Math.Min(owner.samples - done, stages.Length)];
                    DrawWords(ref streams[2 * n], ref streams[(2 * n) + 1], ref walker, some);
                    FindSquaredRadii(some);
                    FindNormals(some);
                    int entries = done == 0 ? 1 : 0;
                    Walk(entry, ref walker, some[..entries]);
                    Walk(step, ref walker, some[entries..]);
                }

                F stayedLow = F.Less(walker.Peak, owner.peak * owner.peak);
                owner.Random.HasNoOutlier.As<F>(Paths / 2)[n] = RoughNormals.HasNoOutlier(walker.Min, walker.Max) & stayedLow;
                owner.Counts.As<F>(Paths / 2)[n] = walker.Count;
                owner.Nearest.As<F>(Paths / 2)[n] = walker.Nearest;
            }
        }

        [MethodImpl(Backends.HotLoop)]
        private static void DrawWords<V, F>(
            ref Xoshiro<V> first, ref Xoshiro<V> second, ref Walker<F> walker, Span<Stage<F>> stages)
            where V : unmanaged, ILanes<V>
            where F : unmanaged, ILanes<F>, IHalfLanes<F>
        {
            Xoshiro<V> one = first;
            Xoshiro<V> other = second;
            F min = walker.Min;
            F max = walker.Max;
            foreach (ref Stage<F> stage in stages)
            {
                RoughNormals.Split(one.Next(), other.Next(), out F high, out stage.Y);
                F uniform = RoughNormals.Uniform(high);
                min = F.Min(min, uniform);
                max = F.Max(max, uniform);
                stage.X = uniform;
            }

            first = one;
            second = other;
            walker.Min = min;
            walker.Max = max;
        }

        [MethodImpl(Backends.HotLoop)]
        private static void FindSquaredRadii<F>(Span<Stage<F>> stages)
            where F : unmanaged, ILanes<F>, IHalfLanes<F>
        {
            foreach (ref Stage<F> stage in stages)
            {
                stage.X = RoughNormals.SquaredRadius(stage.X);
            }
        }

        [MethodImpl(Backends.HotLoop)]
        private static void FindNormals<F>(Span<Stage<F>> stages)
            where F : unmanaged, ILanes<F>, IHalfLanes<F>
        {
            foreach (ref Stage<F> stage in stages)
            {
                RoughNormals.Direction(stage.Y, out F cos, out F sin);
                F radius = F.Sqrt(stage.X);
                stage.X = radius * cos;
                stage.Y = radius * sin;
            }
        }

        [MethodImpl(Backends.HotLoop)]
        private static void Walk<F>(in IqFormula<F> formula, ref Walker<F> walker, Span<Stage<F>> stages)
            where F : unmanaged, ILanes<F>, IHalfLanes<F>
        {
            // Copies stay in registers.
            IqFormula<F> step = formula;
            F i = walker.I, q = walker.Q, count = walker.Count, run = walker.Run, nearest = walker.Nearest, peak = walker.Peak;
            F level = walker.Level;
            foreach (ref Stage<F> stage in stages)
            {
                F power = step.ApplySooner(ref i, ref q, stage.X, stage.Y);
                TTally.Add(ref count, ref run, power, level);
                nearest = F.Min(nearest, VectorMath.Abs(power - level));
                peak = F.Max(peak, power);
            }

            walker.I = i;
            walker.Q = q;
            walker.Count = count;
            walker.Run = run;
            walker.Nearest = nearest;
            walker.Peak = peak;
        }
    }

    /// <summary>One step. X is its uniform and then its squared radius, and Y its word's low half. Both end as normals.</summary>
    private struct Stage<F>
    {
        public F X, Y;
    }

    private struct Walker<F>
    {
        public F I, Q, Count, Run, Level, Nearest, Peak;

        /// <summary>The extremes of the uniforms so far.</summary>
        public F Min, Max;
    }
}

using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;

namespace FastFade.Pde.Projections;

/// <summary>Euler's or Milstein's step for the projected power of a Rice, Hoyt or Beckmann channel.</summary>
internal sealed class ProjectedStepper : PowerStepper
{
    /// <summary>After a fixed start each step has a table of 4 KB.</summary>
    private const int MaxTables = 20_000;

    /// <summary>A fixed start has no law yet at time 0, so its step takes the law this share of a period later.</summary>
    private const double JustAfterStart = 1e-6;

    private readonly IqStepper components;
    private readonly (PowerCoefficients Coefficients, MomentTable? Table)[] steps;
    private readonly double period, powerThreshold;

    public ProjectedStepper(FadeProblem problem, GaussianPair pair, Projection projection, Scheme scheme)
        : base(scheme)
    {
        ProjectedPair power = new(problem, pair, projection);
        period = problem.SamplePeriod;
        powerThreshold = problem.PowerThreshold;
        Require.That(scheme != Scheme.Exact, nameof(scheme), "A projected power has no exact step. Use euler or milstein.");
        RequireStable(scheme, 2 * pair.FastestReversion, period, "rate*dt");
        components = new(problem, pair, Scheme.Exact);
        int times = power.DependsOnTime ? problem.Samples : 1;
        Require.Count(times, 1, MaxTables, "With a projection and a fixed start, the number of steps", nameof(steps));
        steps = new (PowerCoefficients, MomentTable?)[times];
        for (int sample = 0; sample < steps.Length; sample++)
        {
            double time = Math.Max(sample, JustAfterStart) * period;
            var (i, q) = pair.ComponentsAt(time, problem.Start);
            PowerCoefficients coefficients = power.At(time);
            steps[sample] = (coefficients, coefficients.Moments is { } moments ? new(moments, i, q) : null);
        }
    }

    /// <summary>The power is the whole state, but the first sample is drawn as I and Q.</summary>
    public override PathShape Shape => PathShape.Plane;

    public override (LinearStep First, LinearStep Second) Response => (new(1, 0, Math.Sqrt(MeanDiffusivity * period)), default);

    private double MeanDiffusivity => steps[0].Coefficients.Diffusivity + (steps[0].Coefficients.DiffusivityGap / 2);

    /// <summary>The first sample is drawn as (I, Q), so that it has its true law.</summary>
    public override void DrawEntry(PathBlock block) => components.DrawEntry(block);

    public override void ScaleByResponse(PathBlock block, int sample, Span<double> values)
    {
        var (c, table) = steps[Math.Min(sample, steps.Length - 1)];
        for (int n = 0; n < values.Length && c.DiffusivityGap != 0 && table is not null; n++)
        {
            values[n] *= Math.Sqrt(
                (c.Diffusivity + (c.DiffusivityGap * table.ShareAt(block.State[0].Span[n]))) / MeanDiffusivity);
        }
    }

    public override void MoveEntry(PathBlock block)
    {
        components.MoveEntry(block);
        Span<double> first = block.State[0].Span;
        Span<double> second = block.State[1].Span;
        for (int n = 0; n < block.Count; n++)
        {
            first[n] = Math.FusedMultiplyAdd(first[n], first[n], second[n] * second[n]);
        }
    }

    public override void Move(PathBlock block, int sample)
    {
        var (coefficients, table) = steps[Math.Min(sample, steps.Length - 1)];
        block.Backend.Run(new Kernel(this, block, coefficients, table));
    }

    private readonly struct Kernel(ProjectedStepper stepper, PathBlock block, PowerCoefficients c, MomentTable? table) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> powers = block.State[0].As<V>(block.Count);
            Span<MomentTable.Lookup<V>> room = block.Stages.As<MomentTable.Lookup<V>>(PathBlock.StagedDoubles);
            for (int from = 0; from < powers.Length; from += room.Length)
            {
                Span<V> power = powers.Slice(from, Math.Min(room.Length, powers.Length - from));
                Span<MomentTable.Lookup<V>> moments = room[..power.Length];
                if (table is null)
                {
                    moments.Clear();
                }
                else
                {
                    table.Look(power, moments);
                }

                Step(power, moments, from);
            }
        }

        [MethodImpl(Backends.HotLoop)]
        private void Step<V>(Span<V> power, Span<MomentTable.Lookup<V>> moments, int from)
            where V : unmanaged, ILanes<V>
        {
            Span<V> faded = block.Faded.As<V>(block.Count).Slice(from, power.Length);
            Span<V> normal = block.Noise[0].As<V>(block.Count).Slice(from, power.Length);

            // Copies stay in registers.
            V diffusivityBase = c.Diffusivity, diffusivityGap = c.DiffusivityGap, halfGap = c.DiffusivityGap / 2;
            V inflow = c.Inflow, rate = c.Rate, rateGap = c.RateGap, level = stepper.powerThreshold;
            V dt = stepper.period, fourDt = 4 * stepper.period, ofSkew = stepper.MilsteinWeight * stepper.period;
            for (int n = 0; n < power.Length; n++)
            {
                ref MomentTable.Lookup<V> at = ref moments[n];
                V r = power[n];
                V diffusivity = V.Fma(diffusivityGap, at.Share, diffusivityBase);
                V drift = V.Fma(at.Pull, at.Envelope, inflow) - (V.Fma(rateGap, at.Share, rate) * r);
                V skew = V.Fma(halfGap, at.ShareSlope, diffusivity) * ofSkew;
                V next = power[n] = Next(V.Fma(drift, dt, r), diffusivity * r * fourDt, skew, normal[n]);
                faded[n] = V.CountLess(faded[n], next, level);
            }
        }
    }
}

using FastFade.Core.Laws;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Pde.Exact;
using FastFade.Pde.Guides;
using FastFade.Pde.Lattices;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.RareEvents.Controls;

/// <summary>
/// Steers by a guide. The shift is the optimal control of Ben Amar et al. (2025), which is also the Clark–Ocone drift of
/// Delgado-Vences (2026).
/// </summary>
/// <param name="rare">The event.</param>
/// <param name="guide">Its v.</param>
/// <param name="changesCovariance">Whether the step's covariance follows v too.</param>
internal sealed class GuidedControl(RareEvent rare, Guide guide, bool changesCovariance) : IControl
{
    /// <summary>A step that keeps less than this share of the state makes v's slope too small to steer by.</summary>
    private const double MinDecay = 0.02;

    /// <summary>A step much narrower than the true one would give its rare wide draws weights with no finite variance.</summary>
    private const double MinDeviation = 0.85;

    /// <summary>The guides need noise in both I and Q. A component that has none is given this share of the other's.</summary>
    private const double MinNoiseShare = 0.1;

    public Guide Guide => guide;

    /// <summary>
    /// Whether islands under this control can reach every part of the event: the disc is easy to hit, or their steps aim at it.
    /// </summary>
    public bool CanHitDisc => !rare.IsHitByLuck || ForcedFadeProposal.Suits(rare, guide);

    public EntryTilt? Entry { get; } = EntryTiltFit.To(guide, rare);

    /// <summary>The control of guided islands.</summary>
    public static GuidedControl ForIslands(RareEvent rare, CancellationToken cancellation) =>
        new(rare, GuideOf(rare, preferExact: true, cancellation), changesCovariance: true);

    /// <summary>The guide of the exact recursion where it can follow the paths, and of the backward equation otherwise.</summary>
    public static Guide GuideOf(RareEvent rare, bool preferExact, CancellationToken cancellation)
    {
        FadeProblem problem = rare.Problem.WithSomeNoise(MinNoiseShare);
        WorkOptions options = rare.Options;
        Guide? exact = preferExact && !options.Approximates(problem)
            ? ExactGuide.For(problem, rare.Count, options.SchemeInUse, options.Backend, options.Threads, cancellation)
            : null;
        return exact
            ?? BackwardGuide.For(problem, rare.Count, options.Projection, options.Backend, options.Threads, cancellation);
    }

    [MethodImpl(Backends.HotLoop)]
    public void Steer(WeightedPaths weighted, int sample)
    {
        weighted.Adjustment.MinVariance = MinDeviation * MinDeviation;
        weighted.Block.Backend.Run(new Kernel(rare, guide, changesCovariance, weighted, sample));
        rare.Stepper.ScaleByResponse(weighted.Block, sample, weighted.Adjustment.FirstShift.Span[..weighted.Count]);
    }

    /// <summary>The change of the state that moves the step's mean as much as a unit of noise does.</summary>
    private static double Gain(LinearStep step) => Math.Abs(step.Decay) < MinDecay ? 0 : step.Deviation / step.Decay;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Limit<V>(V shift)
        where V : unmanaged, ILanes<V> =>
        VectorMath.AtMost(VectorMath.AtLeast(shift, -Resolution.FarthestDeviations), Resolution.FarthestDeviations);

    private readonly struct Kernel(RareEvent rare, Guide guide, bool changesCovariance, WeightedPaths weighted,
        int sample) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int count = weighted.Block.Count;
            Span<V> first = weighted.Block.State[0].As<V>(count);
            Span<V> second = weighted.Block.State[1].As<V>(count);
            Span<V> faded = weighted.Block.Faded.As<V>(count);
            Span<GuideLookup<V>> room = weighted.Adjustment.Lookups.As<GuideLookup<V>>(weighted.Adjustment.Lookups.Length);
            bool hasComponents = rare.Stepper.HasComponents;
            V goal = rare.Count;
            for (int from = 0; from < first.Length; from += room.Length)
            {
                Span<GuideLookup<V>> lookups = room[..Math.Min(room.Length, first.Length - from)];
                for (int n = 0; n < lookups.Length; n++)
                {
                    lookups[n].I = hasComponents ? first[from + n] : V.Sqrt(first[from + n]);
                    lookups[n].Q = hasComponents ? second[from + n] : default;
                    lookups[n].Needed = goal - faded[from + n];
                }

                guide.Look(lookups, remaining: rare.Samples - 1 - sample);
                Scale(lookups, from);
            }
        }

        /// <summary>Changes the derivatives from units of the state to units of the noise.</summary>
        [MethodImpl(Backends.HotLoop)]
        private void Scale<V>(Span<GuideLookup<V>> lookups, int from)
            where V : unmanaged, ILanes<V>
        {
            NoiseAdjustment to = weighted.Adjustment;
            int count = weighted.Block.Count;
            var (stepI, stepQ) = rare.Stepper.Response;
            Span<V> value = to.LogValue.As<V>(count);
            Span<V> shift1 = to.FirstShift.As<V>(count);
            Span<V> shift2 = to.SecondShift.As<V>(count);
            Span<V> change11 = to.FirstVarianceChange.As<V>(count);
            Span<V> change12 = to.CovarianceChange.As<V>(count);
            Span<V> change22 = to.SecondVarianceChange.As<V>(count);
            V gainI = Gain(stepI);
            V gainQ = Gain(stepQ);
            V curvatureGainI = changesCovariance ? gainI : default;
            V curvatureGainQ = changesCovariance ? gainQ : default;
            for (int n = from; n < from + lookups.Length; n++)
            {
                ref GuideLookup<V> v = ref lookups[n - from];
                value[n] = v.Value;
                shift1[n] = Limit(gainI * v.SlopeI);
                shift2[n] = Limit(gainQ * v.SlopeQ);
                change11[n] = curvatureGainI * curvatureGainI * v.CurvatureII;
                change12[n] = curvatureGainI * curvatureGainQ * v.CurvatureIQ;
                change22[n] = curvatureGainQ * curvatureGainQ * v.CurvatureQQ;
            }
        }
    }
}

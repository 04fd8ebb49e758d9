namespace FastFade;

/// <summary>
/// Steers by a guide. The shift is the optimal control of Ben Amar et al. (2025), which is also the Clark–Ocone drift of
/// Delgado-Vences (2026).
/// </summary>
/// <param name="rare">The event.</param>
/// <param name="guide">Its v.</param>
/// <param name="bends">Whether the step's covariance follows v too.</param>
internal sealed class GuidedControl(RareEvent rare, Guide guide, bool bends) : IControl
{
    /// <summary>A step that forgets more than this of its start leaves too little of v's slope to steer by.</summary>
    private const double LeastDecay = 0.02;

    /// <summary>A step much narrower than the true one would give its rare wide draws weights with no finite variance.</summary>
    private const double LeastDeviation = 0.85;

    public Guide Guide => guide;

    /// <summary>Whether islands under this control see every way to fade: they need no luck, or they aim at the disc.</summary>
    public bool CanHitDisc => !rare.IsHitByLuck || Leaps.Suit(rare, guide);

    public EntryTilt? Entry { get; } = EntryFit.To(guide, rare);

    /// <summary>The control of guided islands.</summary>
    public static GuidedControl ForIslands(RareEvent rare, CancellationToken cancellation) =>
        new(rare, GuideOf(rare, preferExact: true, cancellation), bends: true);

    /// <summary>The guide of the exact recursion where it can follow the paths, and of the backward equation otherwise.</summary>
    public static Guide GuideOf(RareEvent rare, bool preferExact, CancellationToken cancellation)
    {
        // Both solvers need noise in I and in Q. For steering, a little will do.
        var (problem, options) = (rare.Problem.WithSomeNoise(share: 0.1), rare.Options);
        Guide? exact = preferExact && !options.Approximates(problem)
            ? ExactGuide.For(problem, rare.Count, options.SchemeInUse, options.Backend, options.Threads, cancellation)
            : null;
        return exact
            ?? BackwardGuide.For(problem, rare.Count, options.Projection, options.Backend, options.Threads, cancellation);
    }

    [MethodImpl(Backends.HotLoop)]
    public void Steer(Swarm swarm, int sample)
    {
        Steering steering = swarm.Steering;
        steering.LeastVariance = LeastDeviation * LeastDeviation;
        Span<double> first = swarm.Block.First.Span, second = swarm.Block.Second.Span, faded = swarm.Block.Faded.Span;
        Span<double> value = steering.LogValue.Span, shift1 = steering.FirstShift.Span, shift2 = steering.SecondShift.Span;
        Span<double> bend11 = steering.FirstBend.Span, bend12 = steering.CrossBend.Span, bend22 = steering.SecondBend.Span;
        Stepper stepper = rare.Stepper;
        var (stepI, stepQ) = stepper.Response;
        double gainI = Gain(stepI), gainQ = Gain(stepQ), bendI = bends ? gainI : 0, bendQ = bends ? gainQ : 0;
        double count = rare.Count, remaining = rare.Samples - 1 - sample;
        bool hasComponents = stepper.HasComponents;
        for (int n = 0; n < swarm.Count; n++)
        {
            Jet v = guide.At(
                hasComponents ? first[n] : Math.Sqrt(first[n]), hasComponents ? second[n] : 0, count - faded[n], remaining);
            (value[n], shift1[n], shift2[n]) = (v.Value, Limit(gainI * v.I), Limit(gainQ * v.Q));
            (bend11[n], bend12[n], bend22[n]) = (bendI * bendI * v.II, bendI * bendQ * v.IQ, bendQ * bendQ * v.QQ);
        }

        stepper.ScaleByResponse(swarm.Block, sample, shift1[..swarm.Count]);
    }

    /// <summary>The change of the state that moves the step's mean as much as a unit of noise does.</summary>
    private static double Gain(LinearStep step) => Math.Abs(step.Decay) < LeastDecay ? 0 : step.Deviation / step.Decay;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Limit(double shift) =>
        double.MinNative(double.MaxNative(shift, -Resolution.FarthestDeviations), Resolution.FarthestDeviations);
}

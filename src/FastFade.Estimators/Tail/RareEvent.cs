namespace FastFade;

/// <summary>The event that a path has at least <paramref name="Count"/> faded samples, and how its paths are simulated.</summary>
internal sealed record RareEvent(FadeProblem Problem, int Count, Stepper Stepper, WorkOptions Options)
{
    public int Samples => Problem.Samples;

    /// <summary>m: half the number of Gaussian components.</summary>
    public double Shape { get; } = Problem.Channel.PowerProcess?.M ?? 1;

    /// <summary>The chance that a step from the origin ends in the disc.</summary>
    public double Landing { get; } = Problem.Channel
        .LawAt(Problem.SamplePeriod, Problem.Channel is IqChannel ? Start.At(0, 0) : Start.AtEnvelope(0))
        .Outage(Problem.Threshold);

    /// <summary>Whether a fade is hard to hit even from inside one, so that it pays to aim at the disc.</summary>
    public bool HasSmallDisc => Landing < 0.12;

    /// <summary>
    /// Whether a sampler that does not aim at the disc misses whole ways to fade. A clamped power lands at 0 unaided.
    /// </summary>
    public bool IsHitByLuck => Landing < 0.01 && Stepper is not PowerStepper;

    /// <summary>A seed for one part of the work, whose numbers no other part shares.</summary>
    public ulong SeedOf(Draws use, long index) => SplitMix.Output(SplitMix.Output(~Options.Seed, (ulong)use), (ulong)index);
}

using FastFade.Core.Dynamics;
using FastFade.Simd.Paths;

namespace FastFade.Estimators.RareEvents.Events;

/// <summary>The event that a path has at least <paramref name="Count"/> faded samples, and how its paths are simulated.</summary>
internal sealed record RareEvent(FadeProblem Problem, int Count, Stepper Stepper, WorkOptions Options)
{
    /// <summary>
    /// Below this chance of landing, most of an island's paths would leave a fade at every step, whatever a smooth control did.
    /// The value is empirical, and a seed's results depend on it.
    /// </summary>
    private const double SmallDiscChance = 0.12;

    /// <summary>Below this chance, a batch of a few hundred paths often has none that lands.</summary>
    private const double LuckyChance = 0.01;

    public int Samples => Problem.Samples;

    public MarkovDynamics Dynamics => Problem.Channel.Markov;

    /// <summary>m: half the number of Gaussian components.</summary>
    public double Shape { get; } = Problem.Channel.Markov.HalfDimension;

    /// <summary>The chance that a step from the origin ends in the disc.</summary>
    public double Landing { get; } =
        Problem.Channel.LawAt(Problem.SamplePeriod, Problem.Channel.Markov.Origin).Outage(Problem.Threshold);

    /// <summary>Whether a fade is hard to hit even from inside one, so that it pays to aim at the disc.</summary>
    public bool HasSmallDisc => Landing < SmallDiscChance;

    /// <summary>
    /// Whether a sampler that does not aim at the disc misses whole ways to fade. A clamped power lands at 0 unaided.
    /// </summary>
    public bool IsHitByLuck => Landing < LuckyChance && !Stepper.ClampsAtZero;
}

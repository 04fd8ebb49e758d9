using System.Globalization;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Problems;

namespace FastFade;

/// <summary>A channel, a threshold and a window: all that defines the fade time Z.</summary>
/// <remarks>
/// With <see cref="Steps"/>, Z is the sampled fade time Z_N = Δt · #{n = 0..N−1 : X(nΔt) &lt; γ}, where Δt = T/N.
/// Without, it is the continuous fade time Z(T), the length of time in [0, T] with X &lt; γ.
/// </remarks>
public sealed class FadeProblem
{
    /// <summary>A ratio of times this close to a whole number is that number.</summary>
    private const double TieTolerance = 1e-9;

    /// <summary>A few roundings of a double. Past a million steps they exceed the tolerance of a tie.</summary>
    private const double RatioRounding = 1e-15;

    /// <summary>Runs up to this length are whole numbers in a double.</summary>
    private const double LongestRun = 9e15;

    /// <summary>Past this many times, rounding each to 15 digits could move it out of its tie.</summary>
    private const int MostRoundedTimes = 100_000;

    /// <summary>Creates a problem, and checks that its parts suit each other.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="threshold">γ.</param>
    /// <param name="horizon">T, the length of the window.</param>
    /// <param name="steps">N, the samples in the window, from 1 to 2e9. Null for the continuous fade time.</param>
    /// <param name="start">The state at time 0. Stationary by default.</param>
    public FadeProblem(Channel channel, Threshold threshold, double horizon, int? steps = null, Start start = default)
        : this(new(channel ?? throw new ArgumentNullException(nameof(channel)), threshold, horizon, steps, start))
    {
    }

    internal FadeProblem(ProblemParts parts)
    {
        parts.Channel.Dynamics.Check(parts.Start);
        Threshold = parts.Threshold.EnvelopeOf(parts.Channel);
        GivenDecibels = parts.Threshold.Decibels;
        ProblemSettings.Horizon.Check(parts.Horizon);
        if (parts.Steps is { } steps)
        {
            ProblemSettings.Steps.Check(steps, nameof(steps));
        }

        Parts = parts with { Threshold = FastFade.Threshold.Resolved(Threshold) };
    }

    /// <summary>The channel.</summary>
    public Channel Channel => Parts.Channel;

    /// <summary>γ, in the envelope's own unit.</summary>
    public double Threshold { get; }

    /// <summary>T, the length of the window.</summary>
    public double Horizon => Parts.Horizon;

    /// <summary>N, the samples in the window. Null where the fade time is continuous.</summary>
    public int? Steps => Parts.Steps;

    /// <summary>The state at time 0.</summary>
    public Start Start => Parts.Start;

    /// <summary>
    /// All its fields, to copy with a change. Their threshold is an envelope, which stays as the channel changes.
    /// </summary>
    internal ProblemParts Parts { get; }

    /// <summary>The threshold in dB, where it was given so.</summary>
    internal double? GivenDecibels { get; }

    /// <summary>N, for the methods that go through the samples one by one.</summary>
    internal int Samples => IsLong
        ? throw Require.Refusal("steps", $"A simulated window has at most {ProblemSettings.MostWalkedSteps} steps. Shorten it.")
        : Slots;

    /// <summary>N, however large it is.</summary>
    internal int Slots => Steps ?? throw new ArgumentException(
        "This method works on the sampled fade time, so it needs a number of steps.", "steps");

    /// <summary>Whether the samples are too many to go through one by one.</summary>
    internal bool IsLong => Steps > ProblemSettings.MostWalkedSteps;

    /// <summary>Δt.</summary>
    internal double SamplePeriod => Horizon / Slots;

    /// <summary>γ².</summary>
    internal double PowerThreshold => Threshold * Threshold;

    /// <summary>Whether the first sample is faded. Null for a stationary start.</summary>
    internal bool? StartsFaded => Start.Power is { } power ? power < PowerThreshold : null;

    /// <summary>The number of steps of length <paramref name="samplePeriod"/> that fill <paramref name="horizon"/>.</summary>
    /// <exception cref="ArgumentException">The horizon is not a whole number of sample periods.</exception>
    public static int StepsFor(double horizon, double samplePeriod)
    {
        ProblemSettings.Horizon.Check(horizon);
        ProblemSettings.SamplePeriod.Check(samplePeriod, nameof(samplePeriod));
        double steps = Snap(horizon / samplePeriod);
        Require.InRange(
            steps, 1, ProblemSettings.MostSteps, "The number of sample periods in the horizon", nameof(samplePeriod));
        Require.That(
            double.IsInteger(steps),
            nameof(samplePeriod),
            $"The horizon must be a whole number of sample periods, but is {Require.Show(steps)} of them. "
            + $"The nearest that is would be {Require.Show(Math.Round(steps) * samplePeriod)}.");
        return (int)steps;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Channel}; threshold {Require.Show(Threshold, 7)}, horizon {Require.Show(Horizon)}"
        + (Steps is { } count ? $", {count} steps" : "")
        + (Start is { InPhase: { } i, Quadrature: { } q } ? $", start ({Require.Show(i)}, {Require.Show(q)})" : "");

    /// <summary>
    /// A question about the long run, which has no window: one sample, or with no period a continuous unit of time.
    /// </summary>
    internal static FadeProblem OfLongRun(
        Channel channel, Threshold threshold, double? samplePeriod) => samplePeriod is { } period
        ? new(channel, threshold, ProblemSettings.SamplePeriod.Check(period, nameof(samplePeriod)), steps: 1)
        : new(channel, threshold, horizon: 1);

    /// <summary>The fewest faded samples with which Z_N exceeds w. It is N + 1 where w is T or more.</summary>
    internal int SamplesToExceed(double fadeTime) =>
        (int)Math.Min(Slots, Snap(Require.NonNegative(fadeTime, "A fade time") / Horizon * Slots)) + 1;

    /// <summary>The fewest faded samples in a row that last longer than w, in however long a window.</summary>
    internal long RunToExceed(double fadeTime) =>
        (long)Math.Min(LongestRun, Snap(Require.NonNegative(fadeTime, "A fade time") / SamplePeriod)) + 1;

    /// <summary>Whether the window has room for Z_N &gt; w, once a first sample that is known to be clear is left out.</summary>
    internal bool CanExceed(double fadeTime) => SamplesToExceed(fadeTime) <= Slots - (StartsFaded == false ? 1 : 0);

    /// <summary>The times jT/count for j below count, each rounded to 15 digits so that 3 × 0.1 reads 0.3.</summary>
    internal double[] EvenTimes(int count)
    {
        double[] times = new double[count];
        for (int j = 0; j < count; j++)
        {
            double time = Horizon * j / count;
            times[j] = count > MostRoundedTimes ? time : Rounded(time);
        }

        return times;
    }

    /// <summary>The time of some whole slots, rounded in the same way where that leaves it in its tie.</summary>
    internal double TimeOfSlots(long slots)
    {
        double time = Horizon * slots / Slots;
        return SamplesToExceed(Rounded(time)) == slots + 1 ? Rounded(time) : time;
    }

    internal FadeProblem WithWindow(double horizon, int? steps) => (Parts with { Horizon = horizon, Steps = steps }).ToProblem();

    internal FadeProblem WithChannel(Channel channel) => (Parts with { Channel = channel }).ToProblem();

    /// <summary>
    /// The steady problem at the mean of all branches' power, where the methods that do not sample work hardest.
    /// </summary>
    internal FadeProblem AtCostliestShadow() =>
        WithChannel(Channel.Steady).WithThreshold(Math.Max(Threshold, Math.Sqrt(2 * Channel.Link.Branches * Channel.MeanPower)));

    internal FadeProblem WithThreshold(double envelope) =>
        (Parts with { Threshold = FastFade.Threshold.FromEnvelope(envelope) }).ToProblem();

    /// <summary>Where one component has no noise, this problem with a share of the other's in it.</summary>
    internal FadeProblem WithSomeNoise(double share)
    {
        if (Channel.Markov.Pair is not { HasNoise: false } pair)
        {
            return this;
        }

        GaussianPair noisy = pair.WithSomeNoise(share);
        return (Parts with { Channel = Channel.Beckmann(noisy.InPhase, noisy.Quadrature) }).ToProblem();
    }

    internal bool IsSameAs(FadeProblem other) =>
        (Threshold, Horizon, Steps, Start.InPhase, Start.Quadrature)
            == (other.Threshold, other.Horizon, other.Steps, other.Start.InPhase, other.Start.Quadrature)
        && Channel.IsSameAs(other.Channel);

    private static double Rounded(double time) => double.Parse(Require.Show(time, 15), CultureInfo.InvariantCulture);

    private static double Snap(double ratio) =>
        Math.Abs(ratio - Math.Round(ratio)) <= Math.Max(TieTolerance, RatioRounding * ratio) ? Math.Round(ratio) : ratio;
}

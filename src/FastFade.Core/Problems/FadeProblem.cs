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
        // Only the iq model may fail to settle, and shadowing is the only link that it takes.
        if (!parts.Channel.IsMarkov)
        {
            parts.Channel.RequireStationary("Shadowing");
        }

        parts.Channel.Dynamics.Check(parts.Start);
        Threshold = parts.Threshold.EnvelopeOf(parts.Channel);
        GivenDecibels = parts.Threshold.Decibels;
        Window = Window.Checked(parts.Horizon, parts.Steps);
        if (parts.Steps is not null)
        {
            parts.Channel.Link.Tries.RequireWithin(Window.SamplePeriod);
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

    internal Window Window { get; }

    /// <inheritdoc cref="Window.Samples"/>
    internal int Samples => Window.Samples;

    /// <inheritdoc cref="Window.Slots"/>
    internal int Slots => Window.Slots;

    /// <inheritdoc cref="Window.IsLong"/>
    internal bool IsLong => Window.IsLong;

    /// <inheritdoc cref="Window.SamplePeriod"/>
    internal double SamplePeriod => Window.SamplePeriod;

    /// <summary>The same fades, of <see cref="Channel.AtBaseband"/>.</summary>
    internal FadeProblem AtBaseband => WithChannel(Channel.AtBaseband);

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
        double steps = Window.Snap(horizon / samplePeriod);
        Require.InRange(
            steps, 1, ProblemSettings.MaxSteps, "The number of sample periods in the horizon", nameof(samplePeriod));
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
    internal static FadeProblem OfLongRun(Channel channel, Threshold threshold, double? samplePeriod)
    {
        ArgumentNullException.ThrowIfNull(channel);
        channel.RequireStationary("The long run");
        return samplePeriod is { } period
            ? new(channel, threshold, ProblemSettings.SamplePeriod.Check(period, nameof(samplePeriod)), steps: 1)
            : new(channel, threshold, horizon: 1);
    }

    /// <summary>A channel in a window, for what does not depend on a threshold or is to find one.</summary>
    internal static FadeProblem WithNoThreshold(Channel channel, double horizon, int? steps, Start start) =>
        new(channel, FastFade.Threshold.FromEnvelope(1), horizon, steps, start);

    /// <inheritdoc cref="Window.SamplesToExceed"/>
    internal int SamplesToExceed(double fadeTime) => Window.SamplesToExceed(fadeTime);

    /// <inheritdoc cref="Window.RunToExceed"/>
    internal long RunToExceed(double fadeTime) => Window.RunToExceed(fadeTime);

    /// <summary>Whether the window has room for Z_N &gt; w, once a first sample that is known to be clear is left out.</summary>
    internal bool CanExceed(double fadeTime) => SamplesToExceed(fadeTime) <= Slots - (StartsFaded == false ? 1 : 0);

    internal FadeProblem WithWindow(double horizon, int? steps) => (Parts with { Horizon = horizon, Steps = steps }).ToProblem();

    internal FadeProblem WithChannel(Channel channel) => (Parts with { Channel = channel }).ToProblem();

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
}

using System.Diagnostics.CodeAnalysis;
using FastFade.Core.Threading;
using FastFade.Estimators.Calls;
using FastFade.Estimators.Distribution;
using FastFade.Estimators.Equations;
using FastFade.Estimators.Fades;
using FastFade.Estimators.Gradients;
using FastFade.Estimators.Margins;
using FastFade.Estimators.Moments;
using FastFade.Estimators.Optimization;
using FastFade.Estimators.RareEvents;
using FastFade.Estimators.RarePaths;
using FastFade.Estimators.Reporting;

namespace FastFade;

/// <summary>Questions about Z, the time that a channel spends in a fade.</summary>
public static class FadeTime
{
    /// <summary>Computes the distribution of the fade time.</summary>
    /// <param name="problem">The channel, threshold and window.</param>
    /// <param name="options">The method and the effort.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the problem or this CPU.</exception>
    public static FadeTimeDistribution Distribution(
        FadeProblem problem,
        DistributionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        LibraryCall.Run(problem, options ?? new(), new(progress, cancellation), DistributionMethods.Run);

    /// <summary>Computes the distribution of the time that a host's own equation spends below a level.</summary>
    /// <param name="problem">The equation, start and window. With steps it is simulated, and without them it is solved.</param>
    /// <param name="level">The equation is faded while its signal is below this.</param>
    /// <param name="options">The quantity, the effort, and the scheme, which is Euler's by default.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">
    /// The options do not suit the problem, or one of the equation's functions threw or returned a number that is not finite.
    /// </exception>
    public static EquationDistribution OfEquation(
        EquationProblem problem,
        double level,
        DistributionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        EquationEstimator.Run(problem, level, options ?? new(), new(progress, cancellation));

    /// <summary>Finds the threshold at which P(Z &gt; w) has a given value.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="horizon">T, the length of the window.</param>
    /// <param name="steps">N, the samples in the window. Null for the continuous fade time.</param>
    /// <param name="fadeTime">w.</param>
    /// <param name="probability">The value to meet.</param>
    /// <param name="options">The quantity, the method and the effort of each of about ten distributions.</param>
    /// <param name="start">The state at time 0. Stationary by default.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the problem or this CPU.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "No call suits both: this one needs more arguments.")]
    public static Margin Margin(
        Channel channel,
        double horizon,
        int? steps,
        double fadeTime,
        double probability,
        DistributionOptions? options = null,
        Start start = default,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var problem = FadeProblem.WithNoThreshold(channel, horizon, steps, start);
        return Margin(problem, fadeTime, probability, options, progress, cancellation);
    }

    /// <summary>The same, for the channel and the window of a problem.</summary>
    /// <param name="problem">The channel and the window. Its own threshold is not used.</param>
    /// <param name="fadeTime">w.</param>
    /// <param name="probability">The value to meet.</param>
    /// <param name="options">The quantity, the method and the effort of each of about ten distributions.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the problem or this CPU.</exception>
    public static Margin Margin(
        FadeProblem problem,
        double fadeTime,
        double probability,
        DistributionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        LibraryCall.Run(
            problem,
            options ?? new(),
            new(progress, cancellation),
            (p, o, meter) => MarginEstimator.ForProbability(p, fadeTime, probability, o, meter).NotingSlot(p, fadeTime));

    /// <summary>Finds the threshold at which fades longer than w come a given mean time apart.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="samplePeriod">Δt. Null for fades in continuous time, which needs a spectrum.</param>
    /// <param name="fadeTime">w, which 3GPP calls the survival time.</param>
    /// <param name="meanTimeBetween">The mean time between failures to meet.</param>
    /// <param name="options">The method and the effort. By default a sampled threshold is good to 0.05 dB.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">No threshold meets it, or the options do not suit the channel or this CPU.</exception>
    public static FadeRateMargin MarginForMeanTime(
        Channel channel,
        double? samplePeriod,
        double fadeTime,
        double meanTimeBetween,
        FadeOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        LibraryCall.Run(
            FadeProblem.OfLongRun(channel, Threshold.FromEnvelope(1), samplePeriod),
            options ?? new(),
            new(progress, cancellation),
            (p, o, meter) => MarginEstimator.ForMeanTime(p, fadeTime, meanTimeBetween, o, meter));

    /// <summary>Computes how often fades longer than some times occur, in the long run.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="threshold">γ.</param>
    /// <param name="samplePeriod">Δt. Null for fades in continuous time, which needs a spectrum.</param>
    /// <param name="options">The fade times, the method and the effort.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the channel or this CPU.</exception>
    public static FadeStatistics Fades(
        Channel channel,
        Threshold threshold,
        double? samplePeriod,
        FadeOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        LibraryCall.Run(
            FadeProblem.OfLongRun(
                channel, threshold, samplePeriod), options ?? new(), new(progress, cancellation), FadeEstimator.Run);

    /// <summary>Estimates P(Z_N &gt; w) by rare-event simulation, however small it is.</summary>
    /// <param name="problem">A problem with a number of steps.</param>
    /// <param name="fadeTime">w.</param>
    /// <param name="options">The method and the effort.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the problem or this CPU.</exception>
    public static TailEstimate Tail(
        FadeProblem problem,
        double fadeTime,
        TailOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        Tails(problem, [fadeTime], options ?? new(), new(progress, cancellation))[0];

    /// <summary>Draws independent, weighted paths with Z_N &gt; w: worst-case traces to feed a link simulator.</summary>
    /// <param name="problem">A problem with at most 50,000 steps.</param>
    /// <param name="fadeTime">w.</param>
    /// <param name="paths">The paths to return. Together they may hold 5e7 samples.</param>
    /// <param name="options">The seed, scheme, back end and threads.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">No path can exceed w, or the options do not suit the problem or this CPU.</exception>
    public static IReadOnlyList<RarePath> RarePaths(
        FadeProblem problem,
        double fadeTime,
        int paths,
        WorkOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        LibraryCall.Run(
            problem,
            options ?? new(),
            new(progress, cancellation),
            (p, o, meter) => RarePathSampler.Run(p, fadeTime, paths, o, meter));

    /// <summary>Computes the mean fade time, by most methods its variance, and the long-run rate and length of fades.</summary>
    /// <param name="problem">The channel, threshold and window.</param>
    /// <param name="options">The method and the effort.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the problem or this CPU.</exception>
    public static FadeTimeMoments Moments(
        FadeProblem problem,
        MomentOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        LibraryCall.Run(problem, options ?? new(), new(progress, cancellation), MomentMethods.Run);

    /// <summary>Differentiates E[Z] in some parameters.</summary>
    /// <param name="problem">The channel, threshold and window.</param>
    /// <param name="options">The method and the effort.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the problem or this CPU.</exception>
    public static Gradient MeanGradient(
        FadeProblem problem,
        GradientOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        LibraryCall.Run(
            problem, options ?? new(), new(progress, cancellation), (p, o, meter) => GradientMethods.Run(new(p, o), meter));

    /// <summary>Differentiates P(Z &gt; w) in some parameters, however small it is.</summary>
    /// <param name="problem">The channel, threshold and window. The sampled methods need a number of steps.</param>
    /// <param name="fadeTime">w.</param>
    /// <param name="options">The method and the effort.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the problem or this CPU.</exception>
    public static Gradient TailGradient(
        FadeProblem problem,
        double fadeTime,
        GradientOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        LibraryCall.Run(
            problem, options ?? new(), new(progress, cancellation), (p, o, meter) =>
                GradientMethods.Run(new(p, o, fadeTime), meter))
            .NotingSlot(problem, fadeTime);

    /// <summary>Differentiates the long-run rate of the fades that last longer than w.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="threshold">γ.</param>
    /// <param name="samplePeriod">Δt.</param>
    /// <param name="fadeTime">w. With 0 it is the rate of all fades.</param>
    /// <param name="options">The parameters, the method and the effort.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the channel or this CPU.</exception>
    public static Gradient RateGradient(
        Channel channel,
        Threshold threshold,
        double samplePeriod,
        double fadeTime,
        GradientOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        LibraryCall.Run(
            FadeProblem.OfLongRun(channel, threshold, samplePeriod),
            options ?? new(),
            new(progress, cancellation),
            (p, o, meter) => GradientMethods.OfRate(p, fadeTime, o, meter));

    /// <summary>Finds the parameters that meet a target for E[Z], or that minimise E[Z] plus a cost.</summary>
    /// <param name="problem">The channel, threshold and window.</param>
    /// <param name="options">The parameters, the objective and the effort.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the problem or this CPU.</exception>
    public static Design Optimize(
        FadeProblem problem,
        DesignOptions options,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        LibraryCall.Run(
            problem, options, new(progress, cancellation), DesignMethods.Run);

    /// <summary><see cref="Tail"/> at each of some fade times, by one method.</summary>
    internal static TailEstimate[] Tails(FadeProblem problem, double[] fadeTimes, TailOptions options, ProgressMeter meter)
    {
        TailEstimate[] tails =
            LibraryCall.Run(problem, options, meter, (p, o, own) => TailMethods.Run(new(p, o), fadeTimes, own));
        return [.. tails.Zip(fadeTimes, (tail, time) => tail.NotingSlot(problem, time))];
    }
}

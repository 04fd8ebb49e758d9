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
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new();
        options = options with { Backend = Backends.Resolve(options.Backend) };
        ProgressMeter meter = new(progress, cancellation);
        FadeTimeDistribution result = MethodChoice.Run(problem, options, meter);
        meter.Finish();
        return result;
    }
}

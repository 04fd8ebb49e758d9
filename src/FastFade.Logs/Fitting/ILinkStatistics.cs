namespace FastFade.Logs.Fitting;

/// <summary>A fitted link's long-run statistics. Some need the estimators' simulations, so the caller supplies them.</summary>
internal interface ILinkStatistics
{
    /// <summary>The share of the time that the envelope spends below a threshold.</summary>
    double Outage(Channel channel, double threshold, CancellationToken cancellation);

    /// <summary>The fades of at least so many samples that begin in a unit of time.</summary>
    double FadeRate(Channel channel, double threshold, double samplePeriod, int samples, CancellationToken cancellation);
}

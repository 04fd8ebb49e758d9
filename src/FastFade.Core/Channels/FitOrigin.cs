using FastFade.Core.Special;

namespace FastFade.Core.Channels;

/// <summary>What a fitted channel remembers of its fit: how far off it may be, and its log.</summary>
/// <param name="Replicates">
/// Channels that the log could as well have given. Their spread is the fit's error in any result.
/// </param>
/// <param name="AreHalves">
/// Whether each was fitted to half of the log. Otherwise each lies one standard error away, along an axis of its own.
/// </param>
/// <param name="Duration">The time that the log spans, where that is known.</param>
internal sealed record FitOrigin(IReadOnlyList<Channel> Replicates, bool AreHalves, double? Duration)
{
    /// <summary>The log's levels. A file of an earlier version has none.</summary>
    public LoggedLevels? Levels { get; init; }

    /// <summary>The channel as it was fitted, where antennas or a band have since been added to it. Else null.</summary>
    public Channel? AsFitted { get; init; }

    /// <summary>For a log of losses alone, the threshold at which the channel has those losses. Else null.</summary>
    public double? Threshold => Levels is { IsOfLosses: true, Floor: { } code } ? Levels.EnvelopeOf(code) : null;

    /// <summary>The half-width of a 95% interval, in standard errors. A variance from a few halves needs Student's.</summary>
    public double Reach =>
        AreHalves ? MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, Replicates.Count, 0.975) : Gaussian.Quantile975;

    /// <summary>The standard error of a result, from how far it moves in each replicate.</summary>
    public double Error(IEnumerable<double> changes) =>
        Math.Sqrt(changes.Sum(change => change * change) / (AreHalves ? Replicates.Count : 1));
}

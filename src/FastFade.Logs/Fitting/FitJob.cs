using FastFade.Core.Catalogue;
using FastFade.Core.Channels;
using FastFade.Core.Threading;
using FastFade.Logs.Fitting.Likelihoods;
using FastFade.Logs.Fitting.Links;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting;

/// <summary>A trace that is being fitted, with what every kind of fit needs of it.</summary>
/// <param name="Trace">The trace, with any lost packets filled in.</param>
/// <param name="Moments">Its moments.</param>
/// <param name="StepDb">The step that its levels were rounded to, or 0. Only rounding in dB is allowed for.</param>
/// <param name="Options">What to fit.</param>
/// <param name="Statistics">Gives a channel's own statistics.</param>
/// <param name="Meter">Is told of the progress.</param>
internal sealed record FitJob(
    Recording Trace, TraceMoments Moments, double StepDb, FitOptions Options, ILinkStatistics Statistics, ProgressMeter Meter)
{
    public CancellationToken Cancellation => Meter.Cancellation;

    public LoggedLevels Levels => field ??= LevelGrid.Of(Trace, StepDb);

    public LevelSeries Series => field ??= new(Trace);

    /// <summary>The readings that repeat the one before, where neither rounding nor filling in explains that.</summary>
    public int HeldReadings => StepDb > 0 || Trace.FloorDb is not null ? 0 : Moments.Repeats;

    /// <summary>The spectra to try.</summary>
    public SpectrumShape[] Families => Options.Spectrum switch
    {
        null when !Options.ChoosesModel && !EquivalentShape.OfMovingMean.Contains(Options.Model) => [SpectrumShape.Exponential],
        null or FitSpectrum.Auto => Enum.GetValues<SpectrumShape>(),
        var named => [LinkSettings.Shape.Parse(named.Word())],
    };

    public FitOrigin Origin(IReadOnlyList<Channel> replicates, bool areHalves) =>
        new(replicates, areHalves, Trace.Duration) { Levels = Levels };

    public FitDiagnostics Diagnostics(Channel channel) =>
        new(Trace, Moments, channel, Statistics, Cancellation) { RoundingDb = StepDb };
}

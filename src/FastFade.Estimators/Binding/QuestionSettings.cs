using FastFade.Core.Catalogue;

namespace FastFade.Estimators.Binding;

/// <summary>The settings that belong to one question or a few. The shared ones are in Core's catalogue.</summary>
internal static class QuestionSettings
{
    public static readonly Setting At = new("at", "W1,W2", "The fade times")
    {
        Unit = "in seconds",
        Arguments = ["fadeTime", "fadeTimes"],
    };

    public static readonly WordSetting<FadeQuantity> Quantity = new(
        "quantity", "What Z measures: all faded time in the window, or its longest unbroken fade");

    /// <summary>The backward equation projects unasked, so a refusal of the projection may be about the method.</summary>
    public static readonly WordSetting<DistributionMethod> DistributionMethod = new(
        "method",
        "mc simulates paths; exact needs none; kbe is for a continuous fade time; gaussian-tilt, subset and rate-bound are for "
        + "rare fades; replay counts in the log of a --channel")
    {
        DefaultText = "auto, the best that fits",
        Arguments = ["projection"],
    };

    public static readonly WholeSetting Modes = new(
        "modes", "J", "chaos: the sine modes that its approximate paths keep", min: 1, max: ChaosExpansion.MaxModes)
    {
        DefaultText = $"{ChaosExpansion.DefaultModes}",
    };

    public static readonly Setting MeanTimeBetween = new(
        "mean-time-between", "T", "Or the mean time between fades that are longer, with no window")
    {
        Unit = "in seconds",
    };

    public static readonly Setting Probability = new("probability", "P", "The chance of exceeding it within one window")
    {
        Alternatives = [MeanTimeBetween],
    };

    public static readonly WordSetting<FadeMethod> FadeMethod = new(
        "method",
        "exact is for an exponential correlation; gaussian-tilt samples any channel, and subset its longest fades; replay counts "
        + "in the log of a --channel")
    {
        DefaultText = "auto, the best that fits",
    };

    public static readonly WordSetting<TailMethod> TailMethod = new(
        "method", "All but guided, gaussian-tilt and subset are there to compare with", ("mc", FastFade.TailMethod.Naive))
    {
        DefaultText = "guided where it runs, or else gaussian-tilt, or subset for a total that it suits better",
    };

    public static readonly WordSetting<MomentMethod> MomentMethod = new(
        "method", "quadrature gives the mean; chaos, exact and mc the variance too; bridge the continuous mean from --steps");

    public static readonly WordSetting<GradientMethod> GradientMethod = new("method", "Where the gradients come from")
    {
        DefaultText = "auto, which is exact where that is quick and no --paths are given",
    };

    public static readonly Setting Wrt = new("wrt", "P1,P2", "The parameters, as beta1,k2,threshold or power,k-factor")
    {
        Arguments = ["parameters"],
    };

    public static readonly Setting Step = new("step", "H", "difference: the step in each parameter")
    {
        DefaultText = "5% to 20% of its size",
    };

    public static readonly Setting Cost = new("cost", "C1,C2", "Or the seconds of fade that a unit of each parameter is worth")
    {
        Arguments = ["costs"],
    };

    public static readonly Setting TargetMean = new("target-mean", "Z", "The mean fade time to reach")
    {
        Unit = "in seconds",
        Alternatives = [Cost],
    };

    public static readonly Setting Bounds = new("bounds", "LO,HI", "One range, or one for each parameter")
    {
        DefaultText = "a factor of 100 each way",
    };

    public static readonly WordSetting<LevelUnit> Unit = new("unit", "The unit of a level", ("dbm", LevelUnit.Db))
    {
        DefaultText = "db if any is negative, or else what the column's name says",
    };

    public static readonly Setting Column = new(
        "column", "NAME", "The level's column, by name or number from 1. Two, as 2,3, are I and Q");

    public static readonly Setting TimeColumn = new(
        "time-column", "NAME", "The column of the times: numbers, Unix times, or dates and times of day");

    public static readonly WholeSetting TimeAxis = new(
        "time-axis", "0|1", "The axis of a .npy or .mat array along which time runs", min: 0, max: 1)
    {
        DefaultText = "the longer one",
    };

    public static readonly Setting FitModel = new(
        ChannelSettings.Model.Name,
        $"auto|{ChannelSettings.Model.ValueName}",
        "The channel model. auto chooses it, its spectrum and the law of any drift")
    {
        DefaultText = ChannelSettings.Model.DefaultText,
    };

    public static readonly WordSetting<FitSpectrum> FitSpectrum = new(
        LinkSettings.Spectrum.Name, "The Doppler spectrum to fit", ("jakes", FastFade.FitSpectrum.Clarke))
    {
        DefaultText = "auto under --model auto, and otherwise exponential",
    };

    public static readonly WordSetting<TimeUnit> TimeUnit = new("time-unit", "The unit of a time column of numbers")
    {
        DefaultText = "what its name says, or else s",
    };

    /// <summary>It may be given several times. Its values then come as the lines of one text.</summary>
    public static readonly Setting Where = new("where", "COLUMN=VALUE", "Keep the rows with that value. It may be repeated");

    public static readonly Setting Missing = new("missing", "V1,V2", "The values that stand for no reading");

    public static readonly Setting From =
        new("from", "T1", "Fit the part from this time") { Unit = "in seconds from the first sample" };

    public static readonly Setting To =
        new("to", "T2", "Fit the part up to this time") { Unit = "in seconds from the first sample" };

    public static readonly WholeSetting Every = new("every", "N", "Keep each Nth sample", min: 1, max: int.MaxValue);

    public static readonly WordSetting<LostPackets> Lost = new(
        "lost", "What an absent packet means. faded: its level was below the lowest one logged")
    {
        DefaultText = "it is ignored, with a warning",
    };

    /// <summary>How a file of samples is read.</summary>
    public static readonly IReadOnlyList<Setting> OfReading =
        [Unit, Column, TimeColumn, TimeUnit, TimeAxis, ProblemSettings.SamplePeriod, Where, Missing, From, To, Every, Lost];

    /// <summary>The whole catalogue, in which a refusal is looked up. One method stands for all, as they share a name.</summary>
    public static IEnumerable<Setting> All =>
    [
        .. ProblemSettings.All,
        .. RunSettings.All,
        .. StreamSettings.OfStream.Union(StreamSettings.OfDelayLine),
        At, Quantity, DistributionMethod, Modes, Probability, MeanTimeBetween, Wrt, Step, Cost, TargetMean, Bounds,
        .. OfReading.Except(ProblemSettings.All),
    ];
}

using FastFade.Core.Catalogue;

namespace FastFade.Core.Binding;

/// <summary>The inverse of <see cref="ProblemBinder"/>: lists a problem by its settings, in the catalogue's order.</summary>
/// <remarks>A value is a word, a double, an int, an array of doubles, or null where the problem has none.</remarks>
internal static class ProblemListing
{
    /// <summary>Each frequency of a table and its power in turn. It is too long for a line that a person reads.</summary>
    public static readonly Setting SpectrumPoints = new("spectrum-points", "F1,S1,F2,S2", "A spectrum's table");

    /// <summary>Each delay of a profile's table and its power in turn, likewise.</summary>
    public static readonly Setting ProfilePoints = new("profile-points", "D1,P1,D2,P2", "A profile's table");

    /// <summary>Just the settings from which the binder would build this problem again, to the bit.</summary>
    public static IEnumerable<(Setting Setting, object? Value)> Definition(FadeProblem problem)
    {
        Channel channel = problem.Channel;
        yield return (ChannelSettings.Model, channel.Model.Word());
        foreach (var setting in channel.Settings())
        {
            yield return setting;
        }

        yield return (ProblemSettings.Start, Coordinates(problem.Start, isEnvelope: problem.Start.IsEnvelope));
        yield return (ProblemSettings.Threshold, problem.Threshold);
        yield return (ProblemSettings.Horizon, problem.Horizon);
        yield return (ProblemSettings.Steps, problem.Steps);
    }

    /// <summary>A channel's own numbers, and those that follow from them. The power and the rate are always listed.</summary>
    public static IEnumerable<(Setting Setting, object? Value)> Resolved(Channel channel)
    {
        yield return (ChannelSettings.Model, channel.Model.Word());
        foreach (NumberSetting setting in ChannelSettings.Numbers)
        {
            double? value = channel.Resolved(setting);
            if (value is not null || setting == ChannelSettings.Rate)
            {
                yield return (setting, Finite(value));
            }
        }

        foreach (var (setting, value) in channel.SettingsOfLink())
        {
            // A spectrum and a profile are always words here, and a table's points get a field of their own.
            bool isTable = value is Array && (setting == LinkSettings.Spectrum || setting == WidebandSettings.Profile);
            yield return (setting, isTable ? "table" : value);
            if (isTable)
            {
                yield return (setting == LinkSettings.Spectrum ? SpectrumPoints : ProfilePoints, value);
            }

            if (setting == LinkSettings.LosAngleDeg)
            {
                yield return (LinkSettings.LosDopplerHz, channel.LineOfSightDopplerHz);
            }
        }
    }

    /// <summary>Every number of a problem, for a reader of its result.</summary>
    public static IEnumerable<(Setting Setting, object? Value)> Resolved(FadeProblem problem)
    {
        Channel channel = problem.Channel;
        double decibels = 20 * Math.Log10(problem.Threshold / Math.Sqrt(channel.MeanPower));
        object? start = Coordinates(problem.Start, isEnvelope: channel.Dynamics.Pair is null);
        return
        [
            .. Resolved(channel),
            (ProblemSettings.Start, start ?? "stationary"),
            (ProblemSettings.Threshold, problem.Threshold),
            (ProblemSettings.ThresholdDb, Finite(decibels)),
            (ProblemSettings.Horizon, problem.Horizon),
            (ProblemSettings.Steps, problem.Steps),
        ];
    }

    private static double? Finite(double? value) => double.IsFinite(value ?? double.NaN) ? value : null;

    private static double[]? Coordinates(Start start, bool isEnvelope) => start switch
    {
        { InPhase: { } envelope } when isEnvelope => [envelope],
        { InPhase: { } i, Quadrature: { } q } => [i, q],
        _ => null,
    };
}

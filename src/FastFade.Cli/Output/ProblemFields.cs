using FastFade.Core.Binding;
using FastFade.Core.Catalogue;

namespace FastFade.Cli.Output;

/// <summary>A problem as the output shows it: every number as resolved, under its flag's name in camel case.</summary>
internal static class ProblemFields
{
    public static Fields Of(FadeProblem problem) => Of(ProblemListing.Resolved(problem));

    /// <summary>The fields of a long-run problem, which has a sample period in place of a horizon and steps.</summary>
    public static Fields OfLongRun(FadeProblem problem)
    {
        Fields fields = Of(problem);
        fields[FieldOf(ProblemSettings.Horizon)] = null;
        fields[FieldOf(ProblemSettings.Steps)] = null;
        return fields.With(FieldOf(ProblemSettings.SamplePeriod), problem.Horizon / problem.Steps);
    }

    public static Fields Of(Channel channel) => Of(ProblemListing.Resolved(channel));

    /// <summary>The fields of a delay line's channel, with the speed that it has and nothing of a receiver.</summary>
    public static Fields OfDelayLine(DelayLine line)
    {
        Fields fields = Of(line.Taps.Link.Channel).Without([.. StreamSettings.OfReceiver.Select(FieldOf)]);
        if (line is { DopplerHz: 0, Taps.Link.DopplerHz: > 0 })
        {
            // Its rates are those of the speed that stands in for 0.
            Setting[] ofEquations = [.. ChannelSettings.InPhase.All, .. ChannelSettings.Quadrature.All];
            fields = fields.Without(Array.ConvertAll(ofEquations, FieldOf));
            fields[FieldOf(ChannelSettings.Rate)] = null;
            fields[FieldOf(ChannelSettings.DopplerHz)] = 0.0;
        }

        return fields;
    }

    /// <summary>The parameters on one line, without those that follow from the others.</summary>
    public static string Caption(FadeProblem problem) => Caption(Of(problem));

    /// <inheritdoc cref="Caption(FadeProblem)"/>
    public static string Caption(Fields parameters)
    {
        bool hasRate = parameters[FieldOf(ChannelSettings.Rate)] is not null;
        bool hasEquations = parameters.ContainsKey(FieldOf(ChannelSettings.InPhase.Mean));
        Setting[] implied = hasRate || !hasEquations
            ? [.. ChannelSettings.InPhase.All, .. ChannelSettings.Quadrature.All]
            : [ChannelSettings.Power];
        return Line(parameters.Without(Array.ConvertAll(implied, FieldOf)));
    }

    /// <summary>All the numbers on one line, but for a table's points and a local mean's quantiles.</summary>
    public static string Line(Fields parameters)
    {
        Fields shown = parameters.Without(FieldOf(ProblemListing.SpectrumPoints), FieldOf(ProblemListing.ProfilePoints));
        if (shown.GetValueOrDefault(FieldOf(LinkSettings.LocalMeanDb)) is double[] quantiles)
        {
            shown[FieldOf(LinkSettings.LocalMeanDb)] =
                $"{Tables.Text(quantiles[0], "g3")},...,{Tables.Text(quantiles[^1], "g3")}";
        }

        return Tables.Line(shown);
    }

    private static Fields Of(IEnumerable<(Setting Setting, object? Value)> listing) =>
        new(listing.Select(each => KeyValuePair.Create(FieldOf(each.Setting), each.Value)));

    private static string FieldOf(Setting setting)
    {
        string[] words = setting.Name.Split('-');
        return words[0] + string.Concat(words.Skip(1).Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
    }
}

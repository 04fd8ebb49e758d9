using System.Text.Json.Nodes;
using FastFade.Core.Catalogue;
using FastFade.Core.Files;
using FastFade.Core.Problems;

namespace FastFade;

/// <summary>The channel that explains a trace best. Its warnings say where the model does not suit the trace.</summary>
public sealed class ChannelFit : Computation
{
    internal ChannelFit(Channel channel, IReadOnlyList<Parameter> parameters, IReadOnlyList<Estimate> values)
        : base(new() { Backend = Backend.Scalar })
    {
        Channel = channel;
        Parameters = parameters;
        Values = values;
    }

    /// <summary>The fitted channel. A margin of it includes the fit's uncertainty.</summary>
    public Channel Channel { get; }

    /// <summary>The model's parameters. A local mean given by quantiles is listed by its standard deviation.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>Their estimates, in that order. The errors hold where the model does.</summary>
    public IReadOnlyList<Estimate> Values { get; }

    /// <summary>
    /// False where the likelihood is approximate: for Rice from levels, which conditions each level only on the one before, and
    /// where a spectrum is fitted or the model is chosen. The errors allow for that.
    /// </summary>
    public bool IsFullLikelihood { get; internal init; }

    /// <summary>The trace's own statistics beside the channel's.</summary>
    public IReadOnlyList<FitComparison> Comparisons { get; internal init; } = [];

    /// <summary>The best few candidates for each choice that the fit made. It is empty if the caller left no choice.</summary>
    public IReadOnlyList<FitCandidate> Candidates { get; internal init; } = [];

    /// <summary>The mean of the trace's own power, linear.</summary>
    public double TraceMeanPower { get; internal init; }

    /// <summary>The word for how it was fitted.</summary>
    internal string Method { get; init; } = "";

    /// <summary>The samples of the moving mean that gave the local mean. Null for a steady channel.</summary>
    internal int? LocalMeanWindow { get; init; }

    /// <summary>The candidates, as a file holds them.</summary>
    internal JsonArray CandidatesAsJson => new(
    [
        .. Candidates.Select(each => new JsonObject
        {
            ["choice"] = each.Choice,
            ["name"] = each.Name,
            ["score"] = each.Score,
            ["chosen"] = each.IsChosen,
        }),
    ]);

    private protected override string Summary => $"{Channel.Model}: {Show(Parameters, Values)}";

    /// <summary>Writes the channel as JSON, for <see cref="ChannelFile.Read"/> and the command's --channel.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        JsonObject root = new()
        {
            ["schema"] = 1,
            ["command"] = "fit",
            ["candidates"] = CandidatesAsJson,
            [ChannelFile.Field] = ChannelFile.ToJson(Channel),
        };
        OutputPlace.WriteText(path, file => file.WriteLine(root.ToJsonString(new() { WriteIndented = true })));
    }

    /// <summary>The estimate of one of the <see cref="Parameters"/>.</summary>
    public Estimate ValueOf(Parameter parameter) =>
        Values[Parameters.PlaceOf(parameter, $"The {Channel.Model} model has no {parameter.Word()}.")];
}

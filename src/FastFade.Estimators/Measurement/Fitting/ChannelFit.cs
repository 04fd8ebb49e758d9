using FastFade.Core.Catalogue;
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

    /// <summary>The fitted channel.</summary>
    public Channel Channel { get; }

    /// <summary>The model's parameters.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>Their estimates, in that order. The errors hold where the model does.</summary>
    public IReadOnlyList<Estimate> Values { get; }

    /// <summary>
    /// False for Rice from levels. That likelihood takes each level given the one before alone, and its errors allow for it.
    /// </summary>
    public bool IsFullLikelihood { get; internal init; }

    /// <summary>The trace's own statistics beside the channel's.</summary>
    public IReadOnlyList<FitComparison> Comparisons { get; internal init; } = [];

    private protected override string Summary => $"{Channel.Model}: {Show(Parameters, Values)}";

    /// <summary>The estimate of one of the <see cref="Parameters"/>.</summary>
    public Estimate ValueOf(Parameter parameter) =>
        Values[Parameters.PlaceOf(parameter, $"The {Channel.Model} model has no {parameter.Word()}.")];
}

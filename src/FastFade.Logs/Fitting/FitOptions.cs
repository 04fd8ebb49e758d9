using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade;

/// <summary>The options of <c>SignalTrace.Fit</c>.</summary>
public sealed record FitOptions
{
    /// <summary>The model to fit. Default: Rayleigh.</summary>
    public ChannelModel Model { get; init => field = Require.Defined(value, nameof(Model)); }

    /// <summary>Whether the fit chooses the model and the local mean's law. <see cref="Model"/> is then not read.</summary>
    public bool ChoosesModel { get; init; }

    /// <summary>The spectrum to fit. Default: the best one where the model is chosen, and otherwise the exponential.</summary>
    public FitSpectrum? Spectrum { get; init => field = value is { } family ? Require.Defined(family, nameof(Spectrum)) : null; }

    /// <inheritdoc cref="WorkOptions.Threads"/>
    public int Threads
    {
        get;
        init => field = (int)RunSettings.Threads.Check(value, nameof(Threads));
    } = new WorkOptions().Threads;

    /// <summary>Benchmarks of many fits turn this off: a model's fade lengths cost more than fitting a short trace.</summary>
    internal bool ComparesFades { get; init; } = true;
}

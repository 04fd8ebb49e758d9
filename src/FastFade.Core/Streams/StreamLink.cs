using System.Numerics;
using System.Runtime.CompilerServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Shadowing;
using FastFade.Core.Special;
using FastFade.Core.Wideband;

namespace FastFade.Core.Streams;

/// <summary>A channel as a stream sees it: independent complex processes, and the linear maps that make them taps.</summary>
/// <remarks>
/// Each antenna mode has one process for each tap of a profile, or for each hop of a flat channel. The signal's modes come first.
/// An interferer's follow, where levels are wanted. Threads can share it.
/// </remarks>
internal sealed class StreamLink
{
    /// <summary>The farthest subcarrier, in MHz. A frequency in Hz by mistake is mostly beyond it.</summary>
    private const double MaxMegahertz = 1e4;

    /// <summary>The modes of each flat channel, which all its users share. A wideband channel has its own.</summary>
    private static readonly ConditionalWeakTable<Channel, WidebandLink> FlatModes = [];

    public StreamLink(Channel channel, double samplePeriod, StreamOptions options)
    {
        ArgumentNullException.ThrowIfNull(channel);
        channel.RequireStationary("A stream");
        Channel = channel;
        Period = ProblemSettings.SamplePeriod.Check(samplePeriod, nameof(samplePeriod));
        Output = options.Output;
        Link.Tries.RequireWithin(Period);
        MarkovDynamics branch = channel.DrawnBranch;
        Require.That(
            double.IsInteger(2 * channel.Branch.HalfDimension) || Link is { Branches: 1 } or { Spectrum: null, Correlation: 0 },
            LinkSettings.Branches.Name,
            "A stream of this channel takes several branches only where its shape is a multiple of 0.5. Round it.");
        Score = Link.Motion is { } motion ? new(ChannelOfScore(motion), Period, new()) : null;
        Require.That(
            Output == StreamOutput.Levels || channel.HasPhase,
            nameof(options.Output),
            $"The {channel.Model.Word()} model has a power and no phase. Take its levels, or the rice model.");

        // Such a branch is stepped as an envelope, which then stands for the gain of one of Rayleigh's.
        bool isStepped =
            channel is { HasPhase: false, Map: null } && Link is { Spectrum: null, IsWideband: false, Correlation: 0 };
        SteppedShape = isStepped ? branch.HalfDimension : null;
        WidebandLink NewModes(Channel flat) => new(isStepped ? new SquareRootProcess(1, branch.Parts[0]) : branch, flat.Link);
        Modes = channel.Wideband ?? FlatModes.GetValue(channel, NewModes);
        InterfererDeviation = Modes.InterfererDeviation;
        Rates = (branch.Parts[0].ReversionRate, branch.Parts[^1].ReversionRate);
        DopplerHz = channel.HasFastFading
            ? Link.Spectrum?.LargestShiftHz ?? FadingRate.ToDoppler(2 * branch.FastestReversion)
            : options.DopplerHzOfRoute ?? 0;
        LineOfSight = new(Modes.LineOfSight, branch.Parts[^1].Mean);

        // A line of sight has no delay, so it may need a tap of its own.
        double[] delays = Link.Band?.Profile.DelaysNs ?? [0];
        DelaysNs = LineOfSight != 0 && !delays.Contains(0) ? [.. delays, 0] : delays;
        Amplitudes = Array.ConvertAll(Link.Band?.Profile.Powers ?? [.. Enumerable.Repeat(1.0, Link.Tries.Hops)], Math.Sqrt);
        FrequenciesMhz = FrequenciesOf(options);

        bool hasInterferer = Output == StreamOutput.Levels && Modes.Interferer is not null;
        Mixtures = [.. MixturesOf(Modes.Signal, firstMode: 0), .. hasInterferer ? MixturesOf(Modes.Interferer!, Gains) : []];
        Require.That(
            2L * Processes <= WidebandLink.MaxProcesses && (long)Gains * FrequenciesMhz.Length <= WidebandLink.MaxGainsPerMessage,
            LinkSettings.Branches.Name,
            $"A stream takes up to {WidebandLink.MaxProcesses / 2} taps and {WidebandLink.MaxGainsPerMessage} gains over all its "
            + "pairs of antennas. Take fewer.");
    }

    public Channel Channel { get; }

    public Link Link => Channel.Link;

    public double Period { get; }

    public StreamOutput Output { get; }

    /// <summary>The antenna modes and their deviations, of a flat link too.</summary>
    public WidebandLink Modes { get; }

    /// <summary>The processes whose I and Q are the parts of a moving local mean's score. Null where it does not move.</summary>
    public StreamLink? Score { get; }

    /// <summary>That of <see cref="Modes"/>, which takes an exponential each time.</summary>
    public double InterfererDeviation { get; }

    /// <summary>Nakagami's m, where each branch's power is stepped by itself. Null where the processes are Gaussian.</summary>
    public double? SteppedShape { get; }

    /// <summary>The rates at which I and Q revert, where there is no spectrum.</summary>
    public (double InPhase, double Quadrature) Rates { get; }

    /// <summary>
    /// The largest Doppler shift, or the one that stands for an exponential correlation's rate. It is 0 where no fast fading and
    /// no route give one.
    /// </summary>
    public double DopplerHz { get; }

    /// <summary>The line of sight at time 0, between one pair of antennas.</summary>
    public Complex LineOfSight { get; }

    /// <summary>Whether the scattering's I and Q are alike, so that no direction of a line of sight is special.</summary>
    public bool IsCircular => Modes.InPhaseDeviation == Modes.QuadratureDeviation && Rates.InPhase == Rates.Quadrature;

    /// <summary>The delay of each tap. A flat channel has one.</summary>
    public double[] DelaysNs { get; }

    /// <summary>The RMS amplitude of each process of one antenna mode.</summary>
    public double[] Amplitudes { get; }

    /// <summary>The subcarriers, or none where the taps are the output.</summary>
    public double[] FrequenciesMhz { get; }

    /// <summary>For each pair of antennas, and then each branch of any interferer: the modes in it, with their weights.</summary>
    public (int Mode, double Weight)[][] Mixtures { get; }

    /// <summary>The signal's pairs of antennas.</summary>
    public int Gains => Modes.Signal.Count;

    public int Processes => Mixtures.Length * Amplitudes.Length;

    /// <summary>The lengths of a sample's axes: try, branch, transmitter, and subcarrier or tap. A level has none.</summary>
    public int[] Shape => Output == StreamOutput.Levels
        ? []
        : [Link.Tries.Count, Link.Branches, Link.Arrays.Transmitters, Math.Max(FrequenciesMhz.Length, OutputTaps)];

    private int OutputTaps => FrequenciesMhz.Length == 0 ? DelaysNs.Length : 0;

    /// <summary>The tap to which one of a mode's processes adds.</summary>
    public int TapOf(int process) => Link.Band is null ? 0 : process;

    /// <summary>The factor on such a process during one hop.</summary>
    public Complex OnHop(int process, int hop)
    {
        if (Link.Band is null)
        {
            return process == hop ? 1 : 0;
        }

        return Response(process, hop * (Link.Tries.HopMhz ?? 0));
    }

    /// <summary>e^(−2πi·f·τ) of a tap.</summary>
    public Complex Response(int tap, double megahertz)
    {
        var (sin, cos) = Portable.SinCosTurns(Band.CyclesPerMhzNs * megahertz * DelaysNs[tap]);
        return new(cos, -sin);
    }

    /// <summary>The numbers that fix its processes. A state suits any stream that has the same.</summary>
    /// <remarks>Stored states hold a hash of these, so the list must stay as it is.</remarks>
    public IEnumerable<double> Signature()
    {
        IEnumerable<double> ofSpectrum = (Link.Spectrum?.Settings() ?? []).SelectMany(setting => setting.Value switch
        {
            string word => word.Select(letter => (double)letter),
            double[] points => points,
            var number => [(double)number!],
        });
        IEnumerable<double> weights =
            Mixtures[..Gains].SelectMany(modes => modes).SelectMany(each => new[] { each.Mode, each.Weight });
        IEnumerable<double> ofAntennas = Gains > 1 ? [Link.Branches, .. weights] : [];

        // A law from a table needs its tails told apart too.
        const int FarthestScore = 8;
        IEnumerable<double> ofCurve = Link.Curve is null
            ? []
            : Enumerable.Range(-FarthestScore, (2 * FarthestScore) + 1).Select(score => Link.LogLocalMean(score));
        return
        [
            Period, Processes, SteppedShape ?? 0, Rates.InPhase, Rates.Quadrature, .. ofSpectrum,
            Link.Tries.Count, Link.Tries.Gap, Link.Tries.Hops, Link.Tries.HopMhz ?? 0,
            Modes.InPhaseDeviation, Modes.QuadratureDeviation, LineOfSight.Real, LineOfSight.Imaginary, Link.LineOfSightDopplerHz,
            Link.LogLocalMean(-1), Link.LogLocalMean(1), .. DelaysNs, .. Amplitudes, .. Modes.Signal.Powers, .. ofAntennas,
            .. Score?.Signature() ?? [], .. Channel.Map is null ? [] : new[] { Channel.Branch.HalfDimension }, .. ofCurve,
        ];
    }

    private static Channel ChannelOfScore(LocalMeanMotion motion) => motion.Spectrum is { } spectrum
        ? Channel.Rayleigh(meanPower: 1, spectrum)
        : Channel.Beckmann(motion.Components()[0], motion.Components()[^1]);

    private static IEnumerable<(int Mode, double Weight)[]> MixturesOf(AntennaModes array, int firstMode) =>
        Enumerable.Range(0, array.Count).Select(gain => Enumerable.Range(0, array.Count)
            .Select(mode => (Mode: firstMode + mode, Weight: array.Weight(gain, mode) * Math.Sqrt(array.Powers[mode])))
            .Where(each => each.Weight != 0)
            .ToArray());

    private double[] FrequenciesOf(StreamOptions options)
    {
        const string Name = nameof(options.FrequenciesMhz);
        if (options.FrequenciesMhz is { } given)
        {
            Require.That(Output == StreamOutput.Gains, Name, "Only gains are taken at frequencies. Leave it out.");
            Require.Count(given.Count, 1, (long)WidebandSettings.Subcarriers.Max, "The number of frequencies", Name);
            return [.. given.Select(each => Require.InRange(each, -MaxMegahertz, MaxMegahertz, "A frequency in MHz", Name))];
        }

        // A flat channel's one gain is its one tap.
        if (Output == StreamOutput.Taps || (Output == StreamOutput.Gains && Link.Band is null))
        {
            return [];
        }

        int count = Modes.Band.Subcarriers;
        double spacing = (Link.Band?.WidthMhz ?? 0) / count;
        return [.. Enumerable.Range(0, count).Select(subcarrier => (subcarrier - ((count - 1) / 2.0)) * spacing)];
    }
}

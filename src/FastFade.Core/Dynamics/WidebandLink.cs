using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;
using FastFade.Core.Wideband;

namespace FastFade.Core.Dynamics;

/// <summary>The gains of a wideband link, whose covariance is the product of one over antennas, frequency and time.</summary>
/// <remarks>
/// Each pair of an antenna mode and a drawn band mode is an independent complex process, whose I and Q have a variance of 1 and
/// the channel's correlation in time. The signal's antenna modes come first, and then any interferer's.
/// </remarks>
internal sealed class WidebandLink
{
    /// <summary>
    /// The most real processes: 64 × 4 antennas on a profile of 24 taps. A thread's workspace then stays below a gigabyte.
    /// </summary>
    public const int MaxProcesses = 12_288;

    /// <summary>Those antennas may have 4 tries on 4,096 subcarriers, which bounds the workspace likewise.</summary>
    public const int MaxGainsPerMessage = 1 << 22;

    /// <param name="branch">The flat channel between one pair of antennas.</param>
    /// <param name="link">What is added to it.</param>
    public WidebandLink(MarkovDynamics branch, Link link)
    {
        Link = link;
        AntennaArrays arrays = link.Arrays;

        // Nakagami's power is that of 2m real processes, which add as those of further transmitters would.
        int processes = (int)(2 * branch.HalfDimension);
        bool isPaired = processes % 2 == 0;
        int copies = isPaired ? processes / 2 : processes;
        GainsPerBranch = copies * arrays.Transmitters;
        RequireAtMost(2.0 * link.Branches * GainsPerBranch);
        double OfTransmitters(int i, int j) => i % copies == j % copies ? arrays.TransmitCorrelation(i / copies, j / copies) : 0;
        double OfBranches(int i, int j) => arrays.ReceiveCorrelation(i, j, link.Branches, link.Correlation);
        double[] amplitudes = [.. Enumerable.Range(0, link.Branches).Select(arrays.Amplitude)];
        Signal = new(amplitudes, OfBranches, GainsPerBranch, OfTransmitters);
        double[] ones = [.. Enumerable.Repeat(1.0, link.Branches)];
        Interferer = link.InterfererDb is null ? null : new(ones, OfBranches, transmitters: 1, (_, _) => 1);

        int subcarriers = link.Band is { } band ? band.Subcarriers ?? SubcarrierCount.For(band, link.Mapping, Signal.Powers) : 1;
        Band = new(link.Band, subcarriers, link.Tries);
        RequireAtMost(Processes);
        Require.That(
            GainsPerMessage <= MaxGainsPerMessage,
            WidebandSettings.Subcarriers.Name,
            $"A message has {GainsPerMessage} gains over its subcarriers, antennas and tries, and the limit is "
            + $"{MaxGainsPerMessage}. Take fewer subcarriers.");

        MeanPower = branch.LawAt(0, Start.Stationary).MeanPower;
        double inSight = link.Band?.Profile.LineOfSightShare ?? 0;
        InPhaseDeviation = Math.Sqrt((1 - inSight) * branch.Parts[0].StationaryVariance);
        QuadratureDeviation = isPaired ? Math.Sqrt((1 - inSight) * branch.Parts[^1].StationaryVariance) : 0;
        LineOfSight = inSight > 0 ? Math.Sqrt(inSight * 2 * branch.Parts[0].StationaryVariance) : branch.Parts[0].Mean;
    }

    public Link Link { get; }

    public BandModes Band { get; }

    public AntennaModes Signal { get; }

    public AntennaModes? Interferer { get; }

    /// <summary>The complex gains whose powers add at one branch.</summary>
    public int GainsPerBranch { get; }

    /// <summary>The signal's complex gains in one message.</summary>
    public long GainsPerMessage => (long)Link.Tries.Count * Signal.Count * Band.Subcarriers;

    /// <summary>Ω, between one pair of antennas.</summary>
    public double MeanPower { get; }

    /// <summary>The deviation of the signal's scattering in I, between one pair of antennas.</summary>
    public double InPhaseDeviation { get; }

    public double QuadratureDeviation { get; }

    /// <summary>The amplitude of the line of sight there. It has no delay.</summary>
    public double LineOfSight { get; }

    /// <summary>The deviation of I and of Q in an interferer's gain, whose power is in units of the noise.</summary>
    public double InterfererDeviation => Math.Sqrt(Portable.FromDecibels(Link.InterfererDb ?? 0) / 2);

    /// <summary>The antenna modes of the signal and of any interferer.</summary>
    public int AntennaModes => Signal.Count + (Interferer?.Count ?? 0);

    /// <summary>The real processes of one antenna mode: I and Q of each drawn band mode in turn.</summary>
    public int ProcessesPerAntenna => 2 * Band.DrawnPowers.Length;

    public int Processes => AntennaModes * ProcessesPerAntenna;

    /// <summary>
    /// Whether a low level forces a low mean power, so that a tilt of that power has bounded weights. A strong signal can be lost
    /// to an interferer, and under EESM to a notch.
    /// </summary>
    public bool FadesWithMeanPower => Interferer is null && !(Link.Band is not null && Link.Mapping.Kind == Mapping.Eesm);

    private void RequireAtMost(double processes)
    {
        Setting culprit = Link.Arrays.Transmitters > 1 ? WidebandSettings.TransmitAntennas : LinkSettings.Branches;
        culprit = GainsPerBranch > Link.Arrays.Transmitters ? ChannelSettings.M : culprit;
        Require.That(
            processes <= MaxProcesses,
            culprit.Name,
            $"The link has {processes} Gaussian processes, and the limit is {MaxProcesses}. They are two for each pair of "
            + "antennas and each tap or hop that the band tells apart, so take fewer of those.");
    }
}

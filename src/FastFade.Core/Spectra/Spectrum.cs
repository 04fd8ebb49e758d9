using System.Numerics;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;
using FastFade.Core.Spectra;

namespace FastFade;

/// <summary>The Doppler spectrum of a channel's scattering. It sets how the gain's correlation falls with the lag.</summary>
public sealed class Spectrum
{
    /// <summary>In metres per second.</summary>
    private const double SpeedOfLight = 299_792_458;

    /// <summary>A Gaussian's density is 1e-14 of its peak at this many deviations.</summary>
    private const double GaussianReach = 8;

    /// <summary>
    /// A band is far off centre once its outer edge is this many half-widths from 0 Hz. A long window's correlation is exact for
    /// 64 cycles of the edge frequency, which are then only 8 cycles of the half-width.
    /// </summary>
    private const double FarOffCentre = 8;

    private readonly SpectrumShape shape;

    /// <summary>The largest Doppler shift, or the deviation of a Gaussian spectrum.</summary>
    private readonly double frequency;

    private readonly SpectrumTable? table;

    private Spectrum(SpectrumShape shape, double frequency)
    {
        this.shape = shape;
        this.frequency = frequency;
    }

    private Spectrum(SpectrumTable table) => this.table = table;

    /// <summary>Its word in the command: clarke, flat or gaussian, or else table.</summary>
    public string Shape => table is null ? shape.Word() : "table";

    /// <summary>The largest Doppler shift of Clarke's or a flat spectrum. Null for any other.</summary>
    public double? DopplerHz => table is null && shape != SpectrumShape.Gaussian ? frequency : null;

    /// <summary>The RMS Doppler spread in Hz: the deviation of the frequency about its mean.</summary>
    public double SpreadHz => table?.Spread ?? shape switch
    {
        SpectrumShape.Clarke => frequency / Math.Sqrt(2),
        SpectrumShape.Flat => frequency / Math.Sqrt(3),
        _ => frequency,
    };

    /// <summary>The mean frequency, which is 0 unless the spectrum is asymmetric.</summary>
    internal double MeanHz => table?.Mean ?? 0;

    /// <summary>
    /// Whether it differs from its mirror image. Its correlation is then complex, so I and Q are not independent.
    /// </summary>
    internal bool IsAsymmetric => table?.IsAsymmetric ?? false;

    /// <summary>The frequency beyond which, on either side, the spectrum holds no power that a double could show.</summary>
    internal double EdgeHz => table?.Edge ?? (shape == SpectrumShape.Gaussian ? GaussianReach * frequency : frequency);

    /// <summary>
    /// The largest Doppler shift. A Gaussian spectrum has none, and takes that of Clarke's with the same spread.
    /// </summary>
    internal double LargestShiftHz => DopplerHz ?? table?.Edge ?? (Math.Sqrt(2) * frequency);

    internal bool IsTable => table is not null;

    /// <summary>The middle of the band in which it has power.</summary>
    internal double CentreHz => IsAsymmetric ? (table!.Band.Low + table.Band.High) / 2 : 0;

    /// <summary>Whether that band is narrow beside its distance from 0 Hz.</summary>
    internal bool IsFarOffCentre => table is { Band: var (low, high) } && EdgeHz > FarOffCentre * (high - low) / 2;

    /// <summary>The same shape, with the middle of its band at 0 Hz.</summary>
    internal Spectrum Centred => field ??= CentreHz == 0 ? this : new(table!.Shifted(-CentreHz));

    /// <summary>Clarke's spectrum, also called Jakes's: a receiver that moves among fixed scatterers in a plane.</summary>
    /// <param name="dopplerHz">f, the largest Doppler shift. The correlation is J0(2πf·lag).</param>
    public static Spectrum Clarke(double dopplerHz) =>
        new(SpectrumShape.Clarke, ChannelSettings.DopplerHz.Check(dopplerHz, nameof(dopplerHz)));

    /// <summary>A flat spectrum: waves that arrive from all directions in space, as indoors.</summary>
    /// <param name="dopplerHz">f, the largest Doppler shift. The correlation is sin(2πf·lag) / (2πf·lag).</param>
    public static Spectrum Flat(double dopplerHz) =>
        new(SpectrumShape.Flat, ChannelSettings.DopplerHz.Check(dopplerHz, nameof(dopplerHz)));

    /// <summary>A Gaussian spectrum, as on a path by way of the ionosphere. ITU-R F.1487's spread is 2σ.</summary>
    /// <param name="sigmaHz">σ, the deviation of the power spectrum. The correlation is e^(−2π²σ²·lag²).</param>
    public static Spectrum Gaussian(double sigmaHz) => new(SpectrumShape.Gaussian, LinkSettings.DopplerSigmaHz.Check(sigmaHz));

    /// <summary>Any spectrum, as straight lines between some points. It is 0 outside them, and may be asymmetric.</summary>
    /// <param name="frequenciesHz">The Doppler shifts, rising. Give the negative ones too.</param>
    /// <param name="powers">The power density at each, linear and on any scale.</param>
    public static Spectrum FromTable(ReadOnlySpan<double> frequenciesHz, ReadOnlySpan<double> powers) =>
        new(new SpectrumTable([.. frequenciesHz], [.. powers], point => $"Point {point + 1}"));

    /// <summary>Reads such a table from a text file, which has a frequency in Hz and a power on each line.</summary>
    /// <exception cref="ArgumentException">The file is not there, or holds no such table.</exception>
    public static Spectrum Read(string path) => new(SpectrumFile.Read(path));

    /// <summary>The largest Doppler shift of a moving receiver, in Hz.</summary>
    /// <param name="speedKmh">Its speed, in km/h. Only a stream takes the frequency of a speed of 0.</param>
    /// <param name="carrierGhz">The carrier frequency, in GHz.</param>
    public static double DopplerHzOf(double speedKmh, double carrierGhz)
    {
        const double KmhPerMetrePerSecond = 3.6, HzPerGhz = 1e9;
        double speed = (speedKmh == 0 ? 0 : LinkSettings.SpeedKmh.Check(speedKmh)) / KmhPerMetrePerSecond;
        return speed * LinkSettings.CarrierGhz.Check(carrierGhz) * HzPerGhz / SpeedOfLight;
    }

    /// <summary>ρ = E[g(t + lag)·g*(t)] for scattering g of power 1. It has the same bits on every system.</summary>
    public Complex Correlation(double lag)
    {
        if (Require.Finite(lag, "The lag") < 0)
        {
            return Complex.Conjugate(Correlation(-lag));
        }

        double cycles = frequency * lag;
        double angle = Math.Tau * cycles;
        return table?.Correlation(lag) ?? shape switch
        {
            SpectrumShape.Clarke => Portable.BesselJ0Turns(cycles),
            SpectrumShape.Flat => angle > 0 ? Portable.SinCosTurns(cycles).Sin / angle : 1,
            _ => Portable.Exp(-0.5 * angle * angle),
        };
    }

    /// <inheritdoc/>
    public override bool Equals(object? obj) =>
        obj is Spectrum other && shape == other.shape && frequency == other.frequency
            && (table?.Points).AsSpan().SequenceEqual(other.table?.Points);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(shape, SpreadHz);

    /// <inheritdoc/>
    public override string ToString() => table is null
        ? $"{shape.Word()} spectrum of {Require.Show(frequency)} Hz"
        : $"tabled spectrum with a spread of {Require.Show(SpreadHz, 7)} Hz";

    /// <summary>The settings that describe it, with their values. A table's value alternates frequency and power.</summary>
    internal (Setting Setting, object? Value)[] Settings()
    {
        NumberSetting ofFrequency = shape == SpectrumShape.Gaussian ? LinkSettings.DopplerSigmaHz : ChannelSettings.DopplerHz;
        return table is null
            ? [(LinkSettings.Spectrum, shape.Word()), (ofFrequency, frequency)]
            : [(LinkSettings.Spectrum, table.Points)];
    }

    /// <summary>The same shape with another Doppler frequency or deviation. It is not for a table.</summary>
    internal Spectrum WithFrequency(double hertz) => new(shape, ChannelSettings.DopplerHz.Check(hertz));
}

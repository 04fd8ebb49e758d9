using System.Numerics;
using FastFade.Core.Special;

namespace FastFade.Core.Wideband;

/// <summary>The gains of a band's subcarriers on each hop, as a few independent modes. Together they have a power of 1.</summary>
/// <remarks>
/// A mode is a combination of the taps that is an eigenvector of their covariance over the subcarriers. Those lie evenly about
/// the middle of the band, so the combinations are real, and a mode's gain at −f is the conjugate of that at f. The modes of all
/// hops together are what is drawn, and a matrix for each hop takes them to the modes of its own band.
/// </remarks>
internal sealed class BandModes
{
    /// <summary>A mode weaker than this is left out. It is −120 dB, which is well above the rounding of the covariance.</summary>
    public const double Noise = 1e-12;

    /// <summary>A flat channel is one tap, seen at one subcarrier.</summary>
    private static readonly Band Flat = new() { Profile = DelayProfile.FromTaps([0], [0]), WidthMhz = 1 };

    private readonly Band band;
    private readonly Tries tries;
    private readonly Eigenpair[] ofBand, ofHops;

    /// <param name="band">The band, or null for a flat channel.</param>
    /// <param name="subcarriers">The points at which it is seen.</param>
    /// <param name="tries">The hops.</param>
    public BandModes(Band? band, int subcarriers, Tries tries)
    {
        this.band = band ?? Flat;
        this.tries = tries;
        Subcarriers = subcarriers;
        ofBand = ModesOf(this.band, subcarriers, Tries.One);
        ofHops = tries.HopMhz is null ? ofBand : ModesOf(this.band, subcarriers, tries);
        Powers = Array.ConvertAll(ofBand, mode => mode.Value);
        DrawnPowers = HasFlatHops
            ? [.. Enumerable.Repeat(1.0 / tries.Hops, tries.Hops)]
            : Array.ConvertAll(ofHops, mode => mode.Value);
    }

    public int Subcarriers { get; }

    /// <summary>The share of each of one band's modes in its mean power.</summary>
    public double[] Powers { get; }

    /// <summary>The share of each drawn mode in the mean power of all hops.</summary>
    public double[] DrawnPowers { get; }

    /// <summary>Whether the hops are independent flat channels, so that each is one of the drawn modes.</summary>
    public bool HasFlatHops => tries is { Hops: > 1, HopMhz: null };

    /// <summary>The modes of a band on some hops, as weights on the taps.</summary>
    public static Eigenpair[] ModesOf(Band band, int subcarriers, Tries tries)
    {
        double[] delays = band.Profile.DelaysNs;
        double[] powers = band.Profile.Powers;
        double Covariance(int a, int b)
        {
            double cyclesPerMhz = Band.CyclesPerMhzNs * (delays[a] - delays[b]);
            double overBand = MeanPhasor(subcarriers, cyclesPerMhz * band.WidthMhz / subcarriers);
            double overHops = MeanPhasor(tries.Hops, cyclesPerMhz * (tries.HopMhz ?? 0));
            return Math.Sqrt(powers[a] * powers[b]) * overBand * overHops;
        }

        return SymmetricEigen.Above(Noise, delays.Length, Covariance);
    }

    /// <summary>The gain of each of the band's modes at one subcarrier, counted from the lowest.</summary>
    public Complex[] GainsAt(int subcarrier)
    {
        double megahertz = (subcarrier - ((Subcarriers - 1) / 2.0)) * band.WidthMhz / Subcarriers;
        var (real, imaginary) = TapPhasors(megahertz, tap => Math.Sqrt(band.Profile.Powers[tap]));
        return Array.ConvertAll(
            ofBand, mode => new Complex(SymmetricEigen.Dot(mode.Vector, real), SymmetricEigen.Dot(mode.Vector, imaginary)));
    }

    /// <summary>The weights of the drawn modes in each of the band's modes on one hop.</summary>
    public Complex[][] OnHop(int hop)
    {
        if (tries.HopMhz is not { } spacing)
        {
            Complex[] Picking(int drawn) => [.. DrawnPowers.Select((_, index) => new Complex(index == drawn ? 1 : 0, 0))];
            return [.. Powers.Select((_, mode) => Picking(HasFlatHops ? hop : mode))];
        }

        Complex[] WeightsIn(Eigenpair mode)
        {
            var (real, imaginary) = TapPhasors((hop - ((tries.Hops - 1) / 2.0)) * spacing, tap => mode.Vector[tap]);
            return Array.ConvertAll(
                ofHops,
                drawn => new Complex(SymmetricEigen.Dot(drawn.Vector, real), SymmetricEigen.Dot(drawn.Vector, imaginary)));
        }

        return Array.ConvertAll(ofBand, WeightsIn);
    }

    /// <summary>
    /// Over one hop's band: the mean of each drawn mode's conjugate times each other mode, and each one's mean.
    /// </summary>
    public (Complex[][] Products, Complex[] Means) MomentsOnHop(int hop)
    {
        Complex[][] weights = OnHop(hop);
        int[] drawn = [.. Enumerable.Range(0, DrawnPowers.Length)];
        Complex Sum(Func<int, Complex> ofMode) => Enumerable.Range(0, Powers.Length).Select(ofMode).Aggregate(Complex.Add);
        Complex Product(int i, int j) => Sum(mode => Powers[mode] * Complex.Conjugate(weights[mode][i]) * weights[mode][j]);

        // A tap's mean over the band is real, since the band is taken about its middle.
        double[] delays = band.Profile.DelaysNs;
        double TurnsOf(int tap) => Band.CyclesPerMhzNs * delays[tap] * band.WidthMhz / Subcarriers;
        double MeanOfTap(double power, int tap) => Math.Sqrt(power) * MeanPhasor(Subcarriers, TurnsOf(tap));
        double[] ofTaps = [.. band.Profile.Powers.Select(MeanOfTap)];
        double[] means = Array.ConvertAll(ofBand, mode => SymmetricEigen.Dot(mode.Vector, ofTaps));
        return (
            Array.ConvertAll(drawn, i => Array.ConvertAll(drawn, j => Product(i, j))),
            Array.ConvertAll(drawn, i => Sum(mode => means[mode] * weights[mode][i])));
    }

    /// <summary>The mean of some phasors that lie evenly about phase 0, a number of turns apart: Dirichlet's kernel.</summary>
    private static double MeanPhasor(int count, double turns)
    {
        // Whole turns only change the sign, and taking them out keeps the digits of two small sines.
        double whole = Math.Round(turns);
        double rest = turns - whole;
        double sign = whole * (count - 1) % 2 == 0 ? 1 : -1;
        double numerator = Portable.SinCosTurns(count * rest / 2).Sin;
        double denominator = count * Portable.SinCosTurns(rest / 2).Sin;
        return rest == 0 ? sign : sign * numerator / denominator;
    }

    /// <summary>Each tap's weight times e^(−2πi·f·τ).</summary>
    private (double[] Real, double[] Imaginary) TapPhasors(double megahertz, Func<int, double> weightOf)
    {
        double[] delays = band.Profile.DelaysNs;
        double[] real = new double[delays.Length];
        double[] imaginary = new double[delays.Length];
        for (int tap = 0; tap < delays.Length; tap++)
        {
            var (sin, cos) = Portable.SinCosTurns(-Band.CyclesPerMhzNs * megahertz * delays[tap]);
            real[tap] = weightOf(tap) * cos;
            imaginary[tap] = weightOf(tap) * sin;
        }

        return (real, imaginary);
    }
}

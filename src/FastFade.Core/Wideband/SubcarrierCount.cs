using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade.Core.Wideband;

/// <summary>The default number of subcarriers: so many that twice as many would move a threshold by under 0.01 dB.</summary>
/// <remarks>
/// Two things set it. The subcarriers must follow the band's notches, which a sharp mapping feels more. And they must give the
/// weak modes their right powers, since those decide a deep fade. The count has the same value on every system.
/// </remarks>
internal static class SubcarrierCount
{
    /// <summary>
    /// Under a gentle mapping: the subcarriers for each cycle that the longest delay turns across the band, and for each that the
    /// RMS delay spread does. Like the other factors, they were set by doubling the count on deep fades of the standard profiles.
    /// </summary>
    private const double PerCycle = 1.2, PerCycleOfSpread = 12;

    /// <summary>
    /// Under EESM a message is lost to a notch across e^(−S/β) of the band. With one antenna, that must hold this many
    /// subcarriers.
    /// </summary>
    private const double PerNotch = 12;

    /// <summary>An antenna mode fills notches if it has this share of the strongest one's power.</summary>
    private const double StrongMode = 0.1;

    /// <summary>So many subcarriers are a fair sample of a band's gains, however far apart they lie.</summary>
    private const double FairSample = 500;

    /// <summary>A fade of one message is taken to be this rare, in nats: about 1e-12.</summary>
    private const double Rarity = 28;

    /// <summary>What the count may leave in that fade's level, in nepers: 0.008 dB, of which a doubling removes 3/4.</summary>
    private const double MaxShift = 0.0018;

    /// <summary>
    /// The counts that are tried are multiples of the kernel's tile, and each is this much larger than the last.
    /// </summary>
    private const int Unit = 4;

    private const double Growth = 1.15;

    /// <param name="band">The band.</param>
    /// <param name="mapping">The mapping over it.</param>
    /// <param name="antennaPowers">The powers of the antennas' independent modes, on any scale.</param>
    public static int For(Band band, SnrMapping mapping, double[] antennaPowers)
    {
        int max = (int)WidebandSettings.Subcarriers.Max;
        double diversity = antennaPowers.Count(power => power >= StrongMode * antennaPowers.Max());
        double sharpening = 1 + ((Sharpening(mapping) - 1) / Math.Sqrt(diversity));
        double inNotch = mapping.Kind == Mapping.Eesm ? PerNotch / (diversity * Math.Sqrt(diversity)) : 0;
        double forNotch = inNotch / Math.Max(double.Epsilon, Portable.Exp(-mapping.Sharpness));
        Require.That(
            forNotch <= max,
            WidebandSettings.Subcarriers.Name,
            "It is missing. Under so sharp an eesm, a notch on a few subcarriers loses a message, and no number is enough "
            + "to stand for all. Give those that a message really has.");
        static int RoundedUp(double count) => Unit * (int)Math.Max(1, Math.Ceiling(count / Unit));
        int count = RoundedUp(Math.Min(max, Math.Max(forNotch, sharpening * Math.Min(FairSample, ForGentleMapping(band)))));

        // A count that is prime has no delay of round nanoseconds fall on a whole turn between its subcarriers.
        const int Dense = 1_000_003;
        double limit = LogRareLevel(band, Dense, antennaPowers);
        while (count < max && Math.Abs(LogRareLevel(band, count, antennaPowers) - limit) > MaxShift)
        {
            count = Math.Min(max, RoundedUp(Growth * count));
        }

        return count;
    }

    private static double ForGentleMapping(Band band)
    {
        double[] delays = band.Profile.DelaysNs;
        double MeanOf(Func<double, double> function) =>
            delays.Zip(band.Profile.Powers).Sum(tap => function(tap.First) * tap.Second);
        double mean = MeanOf(delay => delay);
        double spread = Math.Sqrt(MeanOf(delay => (delay - mean) * (delay - mean)));
        double cyclesPerNs = Band.CyclesPerMhzNs * band.WidthMhz;
        return cyclesPerNs * Math.Max(PerCycle * (delays.Max() - delays.Min()), PerCycleOfSpread * spread);
    }

    /// <summary>How many times more subcarriers a mapping needs with one antenna, as its notches narrow.</summary>
    private static double Sharpening(SnrMapping mapping) => mapping.Kind switch
    {
        Mapping.Capacity => Math.Max(1, Portable.Log(1 + mapping.Sharpness)),
        Mapping.Eesm => Math.Max(1, 3 * Math.Sqrt(mapping.Sharpness)),
        _ => 1,
    };

    /// <summary>The logarithm of the mean power that Chernoff's bound gives that rarity.</summary>
    private static double LogRareLevel(Band band, int subcarriers, double[] antennaPowers)
    {
        double strongest = antennaPowers.Max();
        Eigenpair[] modes = BandModes.ModesOf(band, subcarriers, Tries.One);
        double[] powers = [.. modes.SelectMany(mode => antennaPowers.Select(power => mode.Value * power / strongest))];
        double LevelAt(double tilt) => powers.Sum(power => power / (1 + (tilt * power)));
        bool IsCommoner(double logTilt)
        {
            double tilt = Portable.Exp(logTilt);
            return powers.Sum(power => Portable.Log(1 + (tilt * power))) - (tilt * LevelAt(tilt)) < Rarity;
        }

        // No link is planned for a fade below about −60 dB, so the tilt stops there.
        const double MaxLogTilt = 14, Precision = 1e-5;
        double logTilt = Bisection.Narrow(-MaxLogTilt, MaxLogTilt, IsCommoner, (low, high) => high - low < Precision).Low;
        return Portable.Log(LevelAt(Portable.Exp(logTilt)));
    }
}

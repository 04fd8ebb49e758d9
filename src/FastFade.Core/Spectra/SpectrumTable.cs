using System.Numerics;
using System.Runtime.CompilerServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade.Core.Spectra;

/// <summary>A power spectrum that is a straight line between each two of some points, and 0 outside them.</summary>
internal sealed class SpectrumTable
{
    /// <summary>Each correlation sums over all the points, and a window takes thousands of them.</summary>
    public const int MaxPoints = 20_000;

    /// <summary>The range of a Doppler frequency, in Hz.</summary>
    private const double MinEdge = 1e-30, MaxEdge = 1e30;

    /// <summary>A spectrum whose two sides differ by less than this share of its peak is symmetric but for rounding.</summary>
    private const double SymmetryTolerance = 1e-9;

    /// <summary>Below this angle a segment's closed forms cancel, and this many terms of their series reach rounding.</summary>
    private const double SmallAngle = 1;
    private const int SeriesTerms = 9;

    private readonly double[] frequencies, powers;
    private readonly Segment[] segments;

    /// <param name="frequencies">The points' frequencies.</param>
    /// <param name="powers">Their powers.</param>
    /// <param name="place">Names a point by its index, for a refusal.</param>
    public SpectrumTable(double[] frequencies, double[] powers, Func<int, string> place)
        : this(Checked(frequencies, powers, place), powers) =>
        Demand(Edge >= MinEdge, $"Its frequencies must reach at least {Require.Show(MinEdge)} Hz.");

    private SpectrumTable(double[] frequencies, double[] powers)
    {
        this.frequencies = frequencies;
        this.powers = powers;
        Points = [.. frequencies.Zip(powers, (frequency, power) => new[] { frequency, power }).SelectMany(point => point)];
        segments = Segments();
        Edge = segments.Max(segment => Math.Abs(segment.Centre) + segment.HalfWidth);
        Band = (segments[0].Centre - segments[0].HalfWidth, segments[^1].Centre + segments[^1].HalfWidth);
        IsAsymmetric = DiffersFromMirror();
        Mean =
            IsAsymmetric ? segments.Sum(segment => (segment.Mass * segment.Centre) + (segment.Slope * segment.HalfWidth / 3)) : 0;
        Spread = Math.Sqrt(segments.Sum(segment => segment.SecondMoment(about: Mean)));
    }

    /// <summary>Each frequency and its power in turn, as they were given.</summary>
    public double[] Points { get; }

    public double Edge { get; }

    /// <summary>The lowest and the highest frequency with any power.</summary>
    public (double Low, double High) Band { get; }

    public double Mean { get; }

    public double Spread { get; }

    public bool IsAsymmetric { get; }

    public SpectrumTable Shifted(double shift) => new(Array.ConvertAll(frequencies, frequency => frequency + shift), powers);

    /// <summary>The Fourier transform, which each segment has in closed form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Correlation(double lag)
    {
        Complex sum = 0;
        foreach (Segment segment in segments)
        {
            var (ofLevel, ofSlope) = Transforms(segment.HalfWidth * lag);
            var (sin, cos) = Portable.SinCosTurns(segment.Centre * lag);
            sum += new Complex(cos, sin) * new Complex(segment.Mass * ofLevel, segment.Slope * ofSlope);
        }

        return IsAsymmetric ? sum : sum.Real;
    }

    /// <summary>The means of cos(xu) and of u·sin(xu) over u from −1 to 1, where x is an angle in turns.</summary>
    private static (double OfLevel, double OfSlope) Transforms(double turns)
    {
        double x = Math.Tau * turns;
        if (x >= SmallAngle)
        {
            var (sin, cos) = Portable.SinCosTurns(turns);
            return (sin / x, (sin - (x * cos)) / (x * x));
        }

        double ofLevel = 1;
        double ofSlope = 1;
        for (int k = 2 * SeriesTerms; k > 0; k -= 2)
        {
            ofLevel = 1 - (ofLevel * (x * x / (k * (k + 1))));
            ofSlope = 1 - (ofSlope * (x * x / (k * (k + 3))));
        }

        return (ofLevel, ofSlope * x / 3);
    }

    private static void Demand(bool condition, string otherwise) =>
        Require.That(condition, LinkSettings.Spectrum.Name, otherwise);

    private static double[] Checked(double[] frequencies, double[] powers, Func<int, string> place)
    {
        Demand(frequencies.Length == powers.Length, "It needs one power for each frequency.");
        Demand(frequencies.Length > 0, "It is empty. Give at least two frequencies, each with its power.");
        Demand(frequencies.Length > 1, "It has one point only. Give at least two frequencies, each with its power.");
        Demand(frequencies.Length <= MaxPoints, $"It has over {MaxPoints} points. Average neighbouring ones.");
        for (int point = 0; point < frequencies.Length; point++)
        {
            string? fault = (frequencies[point], powers[point]) switch
            {
                (not (>= -MaxEdge and <= MaxEdge), _) => "a frequency that is out of range",
                (_, < 0) => "a negative power. Give linear powers, and not dB",
                (_, not < double.PositiveInfinity) => "a power that is not finite",
                var (frequency, _) when point > 0 && frequency <= frequencies[point - 1] =>
                    "a frequency that is not above the one before. Sort the rows by frequency, and give each once",
                _ => null,
            };
            if (fault is not null)
            {
                throw LinkSettings.Spectrum.Refusal($"{place(point)} has {fault}.");
            }
        }

        Demand(powers.Max() > 0, "It is empty: all its powers are 0.");
        return frequencies;
    }

    /// <summary>The segments that hold power, scaled so that they hold 1 together.</summary>
    private Segment[] Segments()
    {
        double peak = powers.Max();
        Segment Before(int point)
        {
            double halfWidth = (frequencies[point] - frequencies[point - 1]) / 2;
            double left = powers[point - 1] / peak;
            double right = powers[point] / peak;
            return new(frequencies[point] - halfWidth, halfWidth, halfWidth * (right + left), halfWidth * (right - left));
        }

        Segment[] held = [.. Enumerable.Range(1, powers.Length - 1).Select(Before).Where(segment => segment.Mass > 0)];
        double total = held.Sum(segment => segment.Mass);
        Demand(total > 0, "It is empty: its points are too close to hold any power.");
        return Array.ConvertAll(held, segment => segment with { Mass = segment.Mass / total, Slope = segment.Slope / total });
    }

    /// <summary>S(f) and S(−f) are both linear between consecutive values of |f|, so two probes per gap compare them.</summary>
    private bool DiffersFromMirror()
    {
        double[] breaks = [.. frequencies.Select(Math.Abs).Append(0).Order()];
        double tolerance = SymmetryTolerance * powers.Max();
        bool Differs(double frequency) => Math.Abs(PowerAt(frequency) - PowerAt(-frequency)) > tolerance;
        return breaks.Zip(breaks[1..], (from, to) => (From: from, Third: (to - from) / 3))
            .Where(gap => gap.Third > SymmetryTolerance * gap.From)
            .Any(gap => Differs(gap.From + gap.Third) || Differs(gap.From + (2 * gap.Third)));
    }

    private double PowerAt(double frequency)
    {
        int found = Array.BinarySearch(frequencies, frequency);
        int next = found < 0 ? ~found : found;
        if (next == 0 || next == frequencies.Length)
        {
            return 0;
        }

        double share = (frequency - frequencies[next - 1]) / (frequencies[next] - frequencies[next - 1]);
        return powers[next - 1] + (share * (powers[next] - powers[next - 1]));
    }

    /// <summary>With u from −1 to 1 across it, a segment holds the power (Mass + Slope·u) du/2.</summary>
    private readonly record struct Segment(double Centre, double HalfWidth, double Mass, double Slope)
    {
        public double SecondMoment(double about)
        {
            double offset = Centre - about;
            return (Mass * offset * offset) + (((Mass * HalfWidth) + (2 * Slope * offset)) * HalfWidth / 3);
        }
    }
}

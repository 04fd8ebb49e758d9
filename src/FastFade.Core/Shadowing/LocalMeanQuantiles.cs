using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade.Core.Shadowing;

/// <summary>Any law of the local mean, as its level in dB at each value of a standard normal z.</summary>
/// <remarks>
/// The quantiles lie at evenly spaced z from −3 to 3, and are the control points of a cubic B-spline. That curve rises wherever
/// they do, is straight where they are, as for a lognormal law, and is smooth enough for the trapezoid rule over z to converge as
/// the fourth power of its spacing. Past each end it goes on in a straight line.
/// </remarks>
internal sealed class LocalMeanQuantiles : LocalMeanCurve
{
    /// <summary>The z of the highest quantile. One local mean in 740 lies beyond it.</summary>
    public const double Reach = 3;

    private const int MaxQuantiles = 201;

    /// <summary>The range of the lognormal's quantiles at its largest deviation, with some room.</summary>
    private const double MaxDb = 150;

    private readonly double[] decibels;

    public LocalMeanQuantiles(ReadOnlySpan<double> quantilesDb)
    {
        string name = LinkSettings.LocalMeanDb.Name;
        Require.Count(quantilesDb.Length, 2, MaxQuantiles, "The number of quantiles", name);
        decibels = [.. quantilesDb];
        Array.ForEach(decibels, each => Require.InRange(each, -MaxDb, MaxDb, "A quantile", name));
        double[] rises = [.. decibels.Zip(decibels.Skip(1), (lower, higher) => higher - lower)];
        Require.That(rises.Min() >= 0 && rises.Max() > 0, name, "The quantiles must rise from the first to the last.");
        SteepestDb = rises.Max() / Spacing;
    }

    public override double SteepestDb { get; }

    public override (Setting Setting, object Value)? Listed => (LinkSettings.LocalMeanDb, Decibels);

    public double[] Decibels => [.. decibels];

    private double Spacing => 2 * Reach / (decibels.Length - 1);

    public override double At(double z)
    {
        double place = (z + Reach) / Spacing;
        int index = (int)Math.Floor(place);
        double t = place - index;
        double s = 1 - t;
        double outer = (s * s * s * Point(index - 1)) + (t * t * t * Point(index + 2));
        double inner = ((4 - (3 * t * t * (1 + s))) * Point(index)) + ((4 - (3 * s * s * (1 + t))) * Point(index + 1));
        return (outer + inner) / 6;
    }

    public override bool Equals(object? obj) => obj is LocalMeanQuantiles other && decibels.SequenceEqual(other.decibels);

    public override int GetHashCode() => HashCode.Combine(decibels.Length, SteepestDb);

    private double Point(int index)
    {
        int below = Math.Clamp(index, 0, decibels.Length - 2);
        return decibels[below] + ((index - below) * (decibels[below + 1] - decibels[below]));
    }
}

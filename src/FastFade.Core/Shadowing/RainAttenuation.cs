using System.Runtime.CompilerServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade.Core.Shadowing;

/// <summary>The level under rain, from the attenuations that some percentages of the time exceed.</summary>
/// <remarks>
/// The attenuation at z is the one that the share Φ(z) of the time exceeds. Its logarithm is straight in z between the points,
/// and goes on straight past both ends.
/// </remarks>
internal sealed class RainAttenuation : LocalMeanCurve
{
    public const int MaxPoints = 1000;

    /// <summary>The least percentage is 3 ms a century, and no receiver sees the largest attenuation.</summary>
    private const double MinPercent = 1e-10, MaxPercent = 99.99, MinDb = 1e-6, MaxDb = 300;

    /// <summary>The logarithm of about 3,000 dB, past which a power would underflow.</summary>
    private const double MaxLogDb = 8;

    /// <summary>A threshold may lie this many times above the table's largest attenuation, or below its least.</summary>
    private const double MaxExtrapolation = 2;

    /// <summary>The points, from the rarest to the commonest, so that z rises.</summary>
    private readonly (double Percent, double Db)[] points;

    private readonly (double Z, double LogDb, double Slope)[] pieces;

    public RainAttenuation(ReadOnlySpan<double> percentages, ReadOnlySpan<double> attenuationsDb)
    {
        string name = ShadowingSettings.RainExceeded.Name;
        Require.That(percentages.Length == attenuationsDb.Length, name, "Each percentage of the time needs its attenuation.");
        Require.Count(percentages.Length, 2, MaxPoints, "The number of percentages", name);
        points = [.. percentages.ToArray().Zip(attenuationsDb.ToArray()).OrderBy(point => point.First)];
        foreach (var (percent, decibels) in points)
        {
            Require.InRange(percent, MinPercent, MaxPercent, "A percentage of the time", name);
            Require.InRange(decibels, MinDb, MaxDb, "An attenuation in dB", name);
        }

        pieces = [.. points.Zip(points.Skip(1), PieceBetween)];
        SteepestDb = pieces.Zip(points, (piece, point) => -piece.Slope * point.Db).Max();
    }

    public override double SteepestDb { get; }

    public override (Setting Setting, object Value)? Listed =>
        (ShadowingSettings.RainExceeded, points.Reverse().SelectMany(point => new[] { point.Percent, point.Db }).ToArray());

    public override double At(double z) => -Portable.Exp(LogDbAt(z));

    public override double ScoreOf(double decibels)
    {
        if (decibels >= 0)
        {
            return double.PositiveInfinity;
        }

        double logDb = Portable.Log(-decibels);
        int index = pieces.Length - 1;
        while (index > 0 && logDb > pieces[index].LogDb)
        {
            index--;
        }

        return pieces[index].Z + ((logDb - pieces[index].LogDb) / pieces[index].Slope);
    }

    /// <summary>The logarithm of the attenuation in dB.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogDbAt(double z)
    {
        // It seldom rains, so the search begins at the commonest piece.
        int index = pieces.Length - 1;
        while (index > 0 && z < pieces[index].Z)
        {
            index--;
        }

        var (from, logDb, slope) = pieces[index];
        return Math.Min(MaxLogDb, logDb + (slope * (z - from)));
    }

    /// <summary>Refuses an attenuation far outside the table, and gives the warning of one that is a little outside.</summary>
    /// <param name="decibels">The attenuation.</param>
    /// <param name="what">What to call it.</param>
    /// <param name="argument">The argument to name in a refusal.</param>
    public string[] Check(double decibels, string what, string argument)
    {
        // A threshold at a table's end may come back from its envelope a rounding away.
        const double Rounding = 1e-9;
        Require.That(
            decibels > 0,
            argument,
            $"{what} lies {Require.Show(Math.Abs(decibels), 4)} dB above a clear sky, and rain only lowers the level. An "
            + "attenuation is a negative number of dB.");
        double least = points[^1].Db;
        double largest = points[0].Db;
        string found = $"{what} lies {Require.Show(decibels, 4)} dB below a clear sky, and the rain's table spans "
            + $"{Require.Show(least)} to {Require.Show(largest)} dB";
        Require.That(
            decibels >= least / MaxExtrapolation && decibels <= largest * MaxExtrapolation,
            argument,
            $"{found}. That is too far outside it. Add percentages that reach so far.");
        bool isInside = decibels > least - Rounding && decibels < largest + Rounding;
        return isInside ? [] : [$"{found}. The answer extends the table, and its error does not cover that."];
    }

    public override bool Equals(object? obj) => obj is RainAttenuation other && points.SequenceEqual(other.points);

    public override int GetHashCode() => HashCode.Combine(points.Length, SteepestDb);

    private static (double Z, double LogDb, double Slope) PieceBetween(
        (double Percent, double Db) rarer, (double Percent, double Db) commoner)
    {
        static string Shown((double Percent, double Db) point) =>
            $"{Require.Show(point.Percent)}% has {Require.Show(point.Db)} dB";
        double from = GammaLaw.NormalQuantile(rarer.Percent / 100);
        double to = GammaLaw.NormalQuantile(commoner.Percent / 100);
        Require.That(
            from < to && rarer.Db > commoner.Db,
            ShadowingSettings.RainExceeded.Name,
            $"The attenuation must rise as the percentage falls, but {Shown(commoner)} and {Shown(rarer)}.");
        return (from, Portable.Log(rarer.Db), Portable.Log(commoner.Db / rarer.Db) / (to - from));
    }
}

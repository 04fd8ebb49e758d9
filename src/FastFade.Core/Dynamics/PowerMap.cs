using FastFade.Core.Special;

namespace FastFade.Core.Dynamics;

/// <summary>
/// Takes a power with Nakagami's law of one m to the same quantile of that law with another. Threads can share it.
/// </summary>
/// <param name="drawnM">The m of the power that is given.</param>
/// <param name="m">The m of the result.</param>
/// <param name="meanPower">The mean of both.</param>
internal sealed class PowerMap(double drawnM, double m, double meanPower)
{
    /// <summary>The table's points for each deviation of the logarithm. They leave a relative error of about 1e-8.</summary>
    private const double PointsPerDeviation = 32;

    /// <summary>The table ends where a tail's logarithm is about minus this, or lower down where the map is straight.</summary>
    private const double FarthestNats = 750, StraightBelow = -30;

    public double DrawnM => drawnM;

    public double MeanPower => meanPower;

    public PowerMap Inverse => field ??= new(m, drawnM, meanPower);

    /// <summary>The map between the logarithms of the two powers over their mean.</summary>
    public CubicTable OfLogarithms => field ??= NewTable();

    /// <summary>The multiple of ½ that is nearest to an m, which is half the number of processes that stand for it.</summary>
    public static double Nearest(double m) => Math.Round(2 * m, MidpointRounding.AwayFromZero) / 2;

    public double Of(double power) => meanPower * Portable.Exp(OfLogarithms.At(Portable.Log(power / meanPower)));

    private CubicTable NewTable()
    {
        double reach = (FarthestNats / drawnM) + Math.Sqrt(2 * FarthestNats / drawnM);
        double first = Math.Max(StraightBelow, -reach);
        double spacing = 1 / (PointsPerDeviation * Math.Sqrt(Math.Max(1, drawnM)));
        double[] mapped = new double[(int)((Portable.Log(1 + reach) - first) / spacing)];
        double logQuantile = Portable.Log(m);
        for (int point = 0; point < mapped.Length; point++)
        {
            double logOdds = GammaLaw.LogOdds(drawnM, first + (point * spacing) + Portable.Log(drawnM)).Value;
            logQuantile = GammaLaw.LogQuantile(m, logOdds, guess: logQuantile);
            mapped[point] = logQuantile - Portable.Log(m);
        }

        return new(first, spacing, mapped);
    }
}

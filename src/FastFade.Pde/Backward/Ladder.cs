namespace FastFade;

/// <summary>Positive quantities on ever finer grids, with errors of second order, and their extrapolation to no error.</summary>
internal sealed class Ladder
{
    /// <summary>An extrapolation takes two rungs, and its error is judged by the two extrapolations before it.</summary>
    public const int LeastRungs = 5;

    /// <summary>The relative error that refining does not show: the grid's top face, and rounding.</summary>
    private const double Floor = 1e-9;

    private readonly List<double[]> rungs = [];

    public int Rungs => rungs.Count;

    /// <summary>2, 3, 4, 6, 8, 12, …: each is twice the one before last.</summary>
    public static int Fineness(int rung) => (2 + (rung % 2)) << (rung / 2);

    public void Add(double[] values) => rungs.Add(values);

    /// <summary>
    /// A value and its error. One that the grids did not keep positive is lost in their noise, which is then its error.
    /// </summary>
    public (double Value, double Error) Estimate(int index)
    {
        double value = Extrapolated(index, Rungs - 1);
        double Gap(int rung) => Math.Abs(Math.Log(Extrapolated(index, rung) / value));
        double error = value * (Elementary.ExpM1(Math.Max(Gap(Rungs - 2), Gap(Rungs - 3))) + Floor);
        double noise = 2 * rungs.TakeLast(3).Max(rung => Math.Abs(rung[index]));
        return double.IsFinite(error) ? (value, error) : (Math.Max(0, rungs[^1][index]), noise);
    }

    /// <summary>Richardson's step on the logarithm, in which a tail's error is nearly linear.</summary>
    private double Extrapolated(int index, int rung) =>
        (rungs[rung - 2][index], rungs[rung][index]) is ( > 0 and var coarse, > 0 and var fine)
            ? fine * Math.Cbrt(fine / coarse)
            : double.NaN;
}

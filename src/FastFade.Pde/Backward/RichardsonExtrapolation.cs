using FastFade.Core.Special;

namespace FastFade.Pde.Backward;

/// <summary>Extrapolates positive quantities with second-order errors from ever finer grids to a spacing of 0.</summary>
internal sealed class RichardsonExtrapolation
{
    /// <summary>An extrapolation takes two levels, and its error is judged by the two extrapolations before it.</summary>
    public const int MinLevels = 5;

    /// <summary>The relative error that refining does not show: the grid's top face, and rounding.</summary>
    private const double Floor = 1e-9;

    private readonly List<double[]> levels = [];

    /// <summary>The grids that have been added.</summary>
    public int Levels => levels.Count;

    /// <summary>Whether those are enough for an estimate.</summary>
    public bool IsReady => Levels >= MinLevels;

    /// <summary>2, 3, 4, 6, 8, 12, …: each is twice the one before last.</summary>
    public static int Fineness(int level) => (2 + (level % 2)) << (level / 2);

    public void Add(double[] values) => levels.Add(values);

    /// <summary>A value and its error. If a grid gave no positive value, the error is the size of the grids' noise.</summary>
    public (double Value, double Error) Estimate(int index)
    {
        double value = Extrapolated(index, Levels - 1);
        double Gap(int level) => Math.Abs(Math.Log(Extrapolated(index, level) / value));
        double widestGap = Math.Max(Gap(Levels - 2), Gap(Levels - 3));
        double error = value * (Elementary.ExpM1(widestGap) + Floor);
        if (double.IsFinite(error))
        {
            return (value, error);
        }

        double noise = 2 * levels.TakeLast(3).Max(level => Math.Abs(level[index]));
        return (Math.Max(0, levels[^1][index]), noise);
    }

    /// <summary>Richardson's step on the logarithm, in which a tail's error is nearly linear.</summary>
    private double Extrapolated(int index, int level)
    {
        double coarse = levels[level - 2][index];
        double fine = levels[level][index];
        return coarse > 0 && fine > 0 ? fine * Math.Cbrt(fine / coarse) : double.NaN;
    }
}

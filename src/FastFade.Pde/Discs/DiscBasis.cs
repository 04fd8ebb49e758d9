namespace FastFade.Pde.Discs;

/// <summary>
/// Functions on the disc X &lt; γ of faded states, orthonormal under the stationary law given a fade. The first is the constant
/// 1. Threads can share it.
/// </summary>
/// <remarks>
/// A step across any lag has a density in closed form, so nothing outside the disc needs nodes. The steps are reversible, which
/// makes each matrix symmetric, and the error of a result about the square of that of the functions.
/// </remarks>
internal abstract class DiscBasis
{
    /// <summary>Levels differ by 3 in −ln(error), and the finer needs at least one more function to show the error.</summary>
    protected const double MinPerNat = 1.0 / 3;

    public abstract int Size { get; }

    /// <summary>The predicted multiply-adds of one <see cref="Transition"/>.</summary>
    public abstract double Work { get; }

    /// <param name="problem">The channel and its disc.</param>
    /// <param name="layer">The width of the thinnest boundary layer at the disc's edge.</param>
    /// <param name="nats">Each rule aims at a relative error of e^−nats.</param>
    /// <param name="backend">The vector width.</param>
    public static DiscBasis For(DiscProblem problem, double layer, double nats, Backend backend)
    {
        // The truncated mass is lost again in each correlation time, so a longer window needs a wider cut-off.
        double cutoff = Math.Sqrt(2 * (nats + Math.Log(1 + (problem.Along.Part.ReversionRate * problem.Horizon)))) + 0.5;
        return problem.Across is null
            ? new EnvelopeBasis(problem, layer, nats, cutoff)
            : new PlaneBasis(problem, layer, nats, cutoff, backend);
    }

    /// <summary>
    /// Row by row, the mean of f_i(x)·f_j(x one lag later) for a faded x. A later state that is clear counts as 0.
    /// </summary>
    public abstract double[] Transition(double lag);

    /// <summary>The mean of each function at a time after the start. A state that is clear counts as 0.</summary>
    public abstract double[] Arrival(double time);

    /// <summary>The functions that a chord needs: more for a thin layer, and for a range of many deviations.</summary>
    protected static int CountAlong(GradedChord chord, double deviations, double nats)
    {
        // Fitted to random problems, so that the functions' error is about that of the rules.
        const double Min = 0.12, PerLength = 0.12, PerDeviation = 0.06;
        double perNat = Min + (PerLength * chord.Length) + (PerDeviation * deviations);
        return 1 + (int)Math.Ceiling(nats * Math.Max(MinPerNat, perNat));
    }

    /// <summary>The rules leave a matrix slightly asymmetric.</summary>
    protected static double[] Symmetric(double[] matrix, int size)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                double mean = (matrix[(row * size) + column] + matrix[(column * size) + row]) / 2;
                matrix[(row * size) + column] = mean;
                matrix[(column * size) + row] = mean;
            }
        }

        return matrix;
    }
}

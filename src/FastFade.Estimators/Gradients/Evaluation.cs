namespace FastFade.Estimators.Gradients;

/// <summary>A quantity at one point of a stencil.</summary>
/// <param name="Estimate">Its value.</param>
/// <param name="Run">The simulation that gave it. Null where it was not sampled.</param>
internal sealed record Evaluation(Estimate Estimate, Computation? Run)
{
    /// <summary>Whether its error can be trusted.</summary>
    public bool IsSound { get; init; } = true;

    private double[] Influences => Run?.Influences ?? [];

    public static implicit operator Evaluation(Estimate estimate) => new(estimate, Run: null);

    /// <summary>The error of a weighted sum of the logarithms of some values.</summary>
    /// <remarks>
    /// Errors that were not sampled may all go one way, so they add. Sampled ones come from common random numbers, and partly
    /// cancel within each group of batches. The groups are independent, so their spread gives the standard error that is left.
    /// </remarks>
    public static double ErrorOfLogarithms(IReadOnlyList<(Evaluation At, double Weight)> terms)
    {
        double[] sums = new double[terms.Max(term => term.At.Influences.Length)];
        double added = 0;
        foreach (var (at, weight) in terms)
        {
            // Runs in which no path differs still leave a doubt of one path's worth. Its share of the estimate is about the
            // squared relative error, and at least 1 over the paths.
            double error = Math.Min(1, at.Estimate.RelativeError);
            bool isSampled = at.Influences.Length > 1 && at.Estimate.Value > 0;
            added += Math.Abs(weight) * (isSampled ? Math.Max(error * error, 1.0 / at.Run!.Paths) : error);
            for (int group = 0; isSampled && group < at.Influences.Length; group++)
            {
                sums[group] += weight * at.Influences[group];
            }
        }

        double squares = sums.Sum(sum => sum * sum);
        return added + (squares > 0 ? Math.Sqrt(squares * sums.Length / (sums.Length - 1)) : 0);
    }
}

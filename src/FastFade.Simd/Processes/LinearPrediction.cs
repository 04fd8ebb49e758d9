using System.Numerics;

namespace FastFade.Simd.Processes;

/// <summary>The best linear prediction of a stationary process: x(t) = Σ a_k·x(t − k) + an innovation.</summary>
/// <param name="Coefficients">a_1, a_2 and so on.</param>
/// <param name="Deviation">The innovation's standard deviation.</param>
internal sealed record LinearPrediction(Complex[] Coefficients, double Deviation)
{
    /// <summary>The predictions of every order from 0, or null if the rounded correlations are not positive definite.</summary>
    /// <remarks>
    /// Schur's recursion gives the reflection coefficients. Unlike Levinson's it is as stable as a Cholesky factorisation, which
    /// matters since a band-limited process is nearly singular.
    /// </remarks>
    /// <param name="correlations">ρ across each lag up to the highest order.</param>
    /// <param name="noise">The variance of white noise to add.</param>
    [MethodImpl(AggressiveOptimization)]
    public static List<LinearPrediction>? UpTo(Complex[] correlations, double noise)
    {
        // The covariances of the forward and of the backward prediction's error with the value k steps earlier.
        Complex[] forward = [correlations[0] + noise, .. correlations[1..]];
        Complex[] backward = [.. forward];
        List<LinearPrediction> predictions = [new([], Math.Sqrt(forward[0].Real))];
        for (int order = 1; order < correlations.Length; order++)
        {
            Complex reflection = forward[order] / backward[order - 1].Real;
            for (int k = correlations.Length - 1; k >= order; k--)
            {
                backward[k] = backward[k - 1] - (Complex.Conjugate(reflection) * forward[k]);
                forward[k] -= reflection * backward[k - 1];
            }

            double variance = backward[order].Real;
            if (!(variance >= noise / 2))
            {
                return null;
            }

            Complex[] before = predictions[^1].Coefficients;
            Complex[] coefficients = [.. before, reflection];
            for (int k = 0; k < before.Length; k++)
            {
                coefficients[k] -= reflection * Complex.Conjugate(before[^(k + 1)]);
            }

            predictions.Add(new(coefficients, Math.Sqrt(variance)));
        }

        return predictions;
    }

    /// <summary>The value that it predicts after some others, the latest of which is last.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Complex After(ReadOnlySpan<Complex> values)
    {
        Complex sum = 0;
        for (int k = 0; k < Coefficients.Length; k++)
        {
            sum += Coefficients[k] * values[^(k + 1)];
        }

        return sum;
    }
}

using System.Collections.Concurrent;
using System.Numerics;

namespace FastFade.Pde.Renewal;

/// <summary>The time at which the total fade time first exceeds w.</summary>
/// <remarks>
/// F = R·(Δt + R)⁻¹ takes one faded sample to the next, so the transform for k of them is a·(Δt + R)⁻¹·F^(k−1)·1. In continuous
/// time that is a·R⁻¹·exp(−w·R⁻¹)·1. The power is taken on a few Ritz values, so its cost does not depend on k.
/// </remarks>
/// <param name="returns">a and R.</param>
/// <param name="tolerance">The relative change at which two Krylov spaces agree.</param>
internal sealed class TotalPassage(DiscReturns returns, double tolerance) : IPassageTransform
{
    /// <summary>
    /// With the pole near a tenth of w, the Krylov space that is needed stays small however stiff R is (van den Eshof and
    /// Hochbruck, 2006). It is rounded to a power of this, so that nearby fade times share their spaces.
    /// </summary>
    private const double ShareOfFadeTime = 0.1, PoleRatio = 16;

    /// <summary>The rounding of a logarithm of this size begins to show beside the tolerance.</summary>
    private const double RoundedLogarithm = 1e4;

    /// <summary>The dimension of the first Krylov space. Each later one is half as large again.</summary>
    private const int FirstDimensions = 6;

    private readonly ConcurrentDictionary<(Complex S, double Pole, int Dimensions), RitzValues> known = [];

    public Complex LogAt(Complex s, double earliest)
    {
        double rounded = Math.Pow(PoleRatio, Math.Round(Math.Log(ShareOfFadeTime * earliest, PoleRatio)));
        double pole = returns.Period + rounded;
        KrylovSpace? space = null;
        RitzValues Find((Complex, double, int Dimensions) key) =>
            (space ??= new(returns.ReturnsAt(s), returns.ArrivalsAt(s), pole)).Ritz(key.Dimensions);

        // The first passage needs no power, and so no more than the space's first vector.
        if (earliest == 0)
        {
            return Complex.Log(known.GetOrAdd((s, pole, 1), Find).Weights[0]);
        }

        Complex before = double.NaN;
        for (int dimensions = FirstDimensions; ; dimensions += dimensions / 2)
        {
            RitzValues ritz = known.GetOrAdd((s, pole, dimensions), Find);
            Complex value = Sum(ritz, s, pole, earliest);
            double allowed = tolerance * (1 + (value.Magnitude / RoundedLogarithm));
            if (ritz.IsComplete || ComplexMath.ExpM1(value - before).Magnitude <= allowed)
            {
                return value;
            }

            before = value;
        }
    }

    /// <summary>A Ritz value z stands for the eigenvalue ρ = pole·z / (1 − z) of R.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Complex Sum(RitzValues ritz, Complex s, double pole, double earliest)
    {
        double period = returns.Period;
        Span<Complex> terms = stackalloc Complex[ritz.Values.Length];
        for (int n = 0; n < terms.Length; n++)
        {
            Complex z = ritz.Values[n];
            Complex inverse = (1 - z) / (pole * z);
            Complex decay = period > 0 ? ComplexMath.Log1P(period * inverse) / period : inverse;
            Complex factor = pole / ((pole * z) + (period * (1 - z)));

            // No path gathers faded time faster than time passes. A value that says so is rounding, and has no weight.
            terms[n] = decay.Real > s.Real / 2
                ? Complex.Log(ritz.Weights[n] * factor) - (earliest * decay)
                : double.NegativeInfinity;
        }

        return ComplexMath.LogOfSum(terms);
    }
}

using FastFade.Core.Checks;
using FastFade.Core.Equations;

namespace FastFade;

/// <summary>
/// A host's own Itô equation dXᵢ = aᵢ(t, X) dt + bᵢ(t, X) dWᵢ. Each coordinate has a Brownian motion, and those are independent
/// unless a problem gives them a <see cref="EquationProblem.NoiseCorrelation"/>.
/// </summary>
public sealed class Equation
{
    private const int MaxDimensions = 4;

    /// <summary>Creates an equation from functions over blocks of paths.</summary>
    /// <param name="dimensions">The coordinates of X, from 1 to 4.</param>
    /// <param name="drift">a.</param>
    /// <param name="diffusion">b, the factor of dW. It is a deviation, not a variance.</param>
    /// <param name="diffusionDerivative">
    /// ∂bᵢ/∂xᵢ, which Milstein's scheme needs. That scheme has strong order 1 where each bᵢ depends on no other coordinate.
    /// </param>
    /// <param name="signal">What is compared with the level. By default it is coordinate 0.</param>
    public Equation(
        int dimensions,
        BlockFunction drift,
        BlockFunction diffusion,
        BlockFunction? diffusionDerivative = null,
        BlockFunction? signal = null)
    {
        ArgumentNullException.ThrowIfNull(drift);
        ArgumentNullException.ThrowIfNull(diffusion);
        Dimensions = (int)Require.Count(dimensions, 1, MaxDimensions, "The number of dimensions");
        Drift = new(drift, "drift", dimensions);
        Diffusion = new(diffusion, "diffusion", dimensions);
        DiffusionDerivative = diffusionDerivative is null ? null : new(diffusionDerivative, "diffusion derivative", dimensions);
        Signal = signal is null ? null : new(signal, "signal", dimensions);
    }

    /// <summary>The coordinates of X, from 1 to 4.</summary>
    public int Dimensions { get; }

    internal HostFunction Drift { get; }

    internal HostFunction Diffusion { get; }

    internal HostFunction? DiffusionDerivative { get; }

    internal HostFunction? Signal { get; }

    internal IFusedStep? FusedStep { get; private init; }

    /// <summary>Creates an equation from a formula for one vector of paths.</summary>
    public static Equation Of<TFormula>(TFormula formula)
        where TFormula : struct, IEquationFormula
    {
        int dimensions = formula.Dimensions;
        FormulaLoops<TFormula> loops = new(formula, dimensions);
        return new(dimensions, loops.Drift, loops.Diffusion, loops.DiffusionDerivative, loops.Signal) { FusedStep = loops };
    }
}

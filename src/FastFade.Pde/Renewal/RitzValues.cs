using System.Numerics;

namespace FastFade.Pde.Renewal;

/// <summary>What a <see cref="KrylovSpace"/> knows of its operator Y: a·g(Y)·b is about Σ weight·g(value).</summary>
/// <param name="Values">The eigenvalues of Y within the space.</param>
/// <param name="Weights">Their weights.</param>
/// <param name="IsComplete">Whether no larger space could change the sum.</param>
internal sealed record RitzValues(Complex[] Values, Complex[] Weights, bool IsComplete);

using FastFade.Simd.Lanes;

namespace FastFade.Simd.Paths;

/// <summary>
/// Steps dR = a dt + b dW by Euler's or Milstein's scheme. Both can take R below 0, where b is undefined.
/// Such a step ends at exactly 0, and the drift lifts the path from there.
/// </summary>
internal abstract class PowerStepper(Scheme scheme) : Stepper
{
    public override PathShape Shape => PathShape.Line;

    public override bool ClampsAtZero => true;

    public override bool HasComponents => false;

    public override int NormalsPerStep => 1;

    /// <summary>The weight of Milstein's term: 1, or 0 for Euler's scheme.</summary>
    protected double MilsteinWeight => scheme == Scheme.Milstein ? 1 : 0;

    /// <summary>R + a·Δt + b√Δt·ξ + ¼(b²)′Δt·(ξ² − 1), and 0 where that is negative.</summary>
    /// <param name="mean">R + a·Δt.</param>
    /// <param name="variance">b²·Δt.</param>
    /// <param name="skew">¼(b²)′·Δt for Milstein's scheme, 0 for Euler's.</param>
    /// <param name="normal">ξ.</param>
    [MethodImpl(AggressiveInlining)]
    public static V Next<V>(V mean, V variance, V skew, V normal)
        where V : unmanaged, ILanes<V> =>
        VectorMath.AtLeast(V.Fma(skew, V.Fma(normal, normal, -1.0), V.Fma(V.Sqrt(variance), normal, mean)), 0.0);

    /// <summary>Normals come in pairs, so every second step uses the one that the step before left.</summary>
    public override void Draw(PathBlock block, int sample)
    {
        if (sample % 2 == 0)
        {
            block.DrawNormals();
        }
        else
        {
            block.Noise[1].Span.CopyTo(block.Noise[0].Span);
        }
    }
}

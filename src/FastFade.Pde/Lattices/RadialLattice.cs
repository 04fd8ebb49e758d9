using FastFade.Simd.Lanes;

namespace FastFade.Pde.Lattices;

/// <summary>A lattice in the envelope X, uniform in X or, if stretched, in asinh((X − centre) / scale).</summary>
internal sealed class RadialLattice(
    UniformAxis axis, (double Centre, double Scale)? stretch = null) : Lattice(axis.Count, lines: 1)
{
    /// <summary>Nearer to the origin than this many nodes, a point has no direction.</summary>
    private const double AtOrigin = 1e-3;

    [MethodImpl(Backends.HotLoop)]
    public override void Locate<V>(Span<GuideLookup<V>> lookups)
    {
        var (centre, scale) = stretch.GetValueOrDefault();
        UniformAxis line = axis;
        for (int n = 0; n < lookups.Length; n++)
        {
            ref GuideLookup<V> at = ref lookups[n];
            V position = at.Radius = V.Sqrt(V.Fma(at.I, at.I, at.Q * at.Q));
            if (stretch is not null)
            {
                V gap = (position - centre) / scale;
                V sign = gap & -0.0;
                position = VectorMath.Log((gap ^ sign) + V.Sqrt(V.Fma(gap, gap, 1.0))) ^ sign;
            }

            line.Locate(position, out at.Node, out at.NodeOffset);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    public override void Interpolate<V>(Span<GuideLookup<V>> lookups)
    {
        var (centre, scale) = stretch.GetValueOrDefault();
        for (int n = 0; n < lookups.Length; n++)
        {
            ref GuideLookup<V> at = ref lookups[n];
            V radius = at.Radius;
            V rate = axis.PerUnit;
            V rateGrowth = default;
            if (stretch is not null)
            {
                V gap = centre - radius;
                V squared = V.Fma(gap, gap, scale * scale);
                rate /= V.Sqrt(squared);
                rateGrowth = gap / squared;
            }

            at.Middle.At(at.NodeOffset, out V value, out V slope, out V curvature);
            curvature = rate * V.Fma(curvature, rate, slope * rateGrowth);
            slope *= rate;

            // Across the radius the curvature is the slope over X, and at the origin it is the same in all directions.
            V isAway = V.Less(AtOrigin, radius * rate);
            V inverse = (1.0 / radius) & isAway;
            V across = V.Select(isAway, slope * inverse, curvature);
            V extra = curvature - across;
            V cos = at.I * inverse;
            V sin = at.Q * inverse;
            at.Value = VectorMath.AtMost(value, at.Middle.First + MaxOvershoot);
            at.SlopeI = slope * cos;
            at.SlopeQ = slope * sin;
            at.CurvatureII = V.Fma(extra * cos, cos, across);
            at.CurvatureIQ = extra * cos * sin;
            at.CurvatureQQ = V.Fma(extra * sin, sin, across);
        }
    }
}

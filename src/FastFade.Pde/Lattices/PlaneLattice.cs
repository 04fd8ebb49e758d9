using FastFade.Simd.Lanes;

namespace FastFade.Pde.Lattices;

/// <summary>A uniform grid whose x and y are the components of (I, Q) along two unit vectors.</summary>
internal sealed class PlaneLattice(UniformAxis across, UniformAxis along, (double I, double Q) unitX, (double I, double Q) unitY)
    : Lattice(across.Count, along.Count)
{
    [MethodImpl(Backends.HotLoop)]
    public override void Locate<V>(Span<GuideLookup<V>> lookups)
    {
        for (int n = 0; n < lookups.Length; n++)
        {
            ref GuideLookup<V> at = ref lookups[n];
            V x = Component(at, unitX);
            V y = Component(at, unitY);
            across.Locate(x ^ Flip(x, across), out at.Node, out at.NodeOffset);
            along.Locate(y ^ Flip(y, along), out at.Line, out at.LineOffset);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    public override void Interpolate<V>(Span<GuideLookup<V>> lookups)
    {
        for (int n = 0; n < lookups.Length; n++)
        {
            ref GuideLookup<V> at = ref lookups[n];
            at.Low.At(at.NodeOffset, out V low, out V lowSlope, out _);
            at.Middle.At(at.NodeOffset, out V middle, out V middleSlope, out at.CurvatureII);
            at.High.At(at.NodeOffset, out V high, out V highSlope, out _);
            new Parabola<V>(low, middle, high).At(at.LineOffset, out V value, out at.SlopeQ, out at.CurvatureQQ);
            new Parabola<V>(lowSlope, middleSlope, highSlope).At(at.LineOffset, out at.SlopeI, out at.CurvatureIQ, out _);
            V top = new Parabola<V>(at.Low.Highest, at.Middle.Highest, at.High.Highest).Highest;
            at.Value = VectorMath.AtMost(value, top + MaxOvershoot);
        }

        Turn(lookups);
    }

    [MethodImpl(AggressiveInlining)]
    private static V Component<V>(in GuideLookup<V> at, (double I, double Q) unit)
        where V : unmanaged, ILanes<V> => V.Fma(unit.I, at.I, unit.Q * at.Q);

    /// <summary>The coordinate's sign bit on a mirrored axis, and otherwise 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Flip<V>(V coordinate, in UniformAxis axis)
        where V : unmanaged, ILanes<V> => coordinate & (axis.IsMirrored ? -0.0 : 0.0);

    /// <summary>Changes derivatives from steps of the lattice in x and y to units of I and Q.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void Turn<V>(Span<GuideLookup<V>> lookups)
        where V : unmanaged, ILanes<V>
    {
        for (int n = 0; n < lookups.Length; n++)
        {
            ref GuideLookup<V> at = ref lookups[n];
            V perX = across.PerUnit ^ Flip(Component(at, unitX), across);
            V perY = along.PerUnit ^ Flip(Component(at, unitY), along);
            V xi = perX * unitX.I;
            V xq = perX * unitX.Q;
            V yi = perY * unitY.I;
            V yq = perY * unitY.Q;
            V dx = at.SlopeI;
            V dy = at.SlopeQ;
            V dxx = at.CurvatureII;
            V dxy = at.CurvatureIQ;
            V dyy = at.CurvatureQQ;
            V dxi = V.Fma(dxx, xi, dxy * yi);
            V dyi = V.Fma(dxy, xi, dyy * yi);
            at.SlopeI = V.Fma(dx, xi, dy * yi);
            at.SlopeQ = V.Fma(dx, xq, dy * yq);
            at.CurvatureII = V.Fma(dxi, xi, dyi * yi);
            at.CurvatureIQ = V.Fma(dxi, xq, dyi * yq);
            at.CurvatureQQ = V.Fma(V.Fma(dxx, xq, dxy * yq), xq, V.Fma(dxy, xq, dyy * yq) * yq);
        }
    }
}

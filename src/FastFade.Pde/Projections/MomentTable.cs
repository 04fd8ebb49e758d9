using FastFade.Core.Laws;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Projections;

/// <summary>
/// Conditional moments at one time, piecewise linear in s = (X − centre) / (|X − centre| + scale). That covers every envelope,
/// and most finely where the paths are.
/// </summary>
internal sealed class MomentTable
{
    /// <summary>The knots then take 4 KB, and stay in the first-level cache.</summary>
    private const int Pieces = 255;

    /// <summary>s = 1 is an infinite envelope, so the last knot lies this share of a piece before it.</summary>
    private const double LastKnotInset = 0.01;

    /// <summary>A still narrower component would crowd all the knots into too small a range.</summary>
    private const double MaxAspect = 100;

    private readonly (double Pull, double Share)[] knots = new (double, double)[Pieces + 1];
    private readonly double centre, scale, first, piecesPerUnit;

    public MomentTable(IConditionalMoments moments, LinearStep i, LinearStep q)
    {
        double wide = Math.Max(i.Deviation, q.Deviation);
        double narrow = Math.Max(Math.Min(i.Deviation, q.Deviation), wide / MaxAspect);
        centre = double.Hypot(i.Offset, q.Offset);
        scale = 2 * Math.Sqrt(wide * narrow);
        first = -centre / (centre + scale);
        piecesPerUnit = Pieces / (1 - first);
        for (int knot = 0; knot <= Pieces; knot++)
        {
            double s = first + (Math.Min(knot, Pieces - LastKnotInset) / piecesPerUnit);
            knots[knot] = moments.Given(knot == 0 ? 0 : centre + (scale * s / (1 - Math.Abs(s))));
        }
    }

    /// <summary>Share at one power.</summary>
    public double ShareAt(double power)
    {
        Lookup<ScalarLane> one = default;
        Look([power], new Span<Lookup<ScalarLane>>(ref one));
        return one.Share.Value;
    }

    /// <summary>Finds the moments at some powers. The lane types have no gather, so reading the knots alone is scalar.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Look<V>(ReadOnlySpan<V> powers, Span<Lookup<V>> lookups)
        where V : unmanaged, ILanes<V>
    {
        lookups = lookups[..powers.Length];
        V middle = centre, width = scale, start = first, density = piecesPerUnit;
        for (int n = 0; n < powers.Length; n++)
        {
            ref Lookup<V> at = ref lookups[n];
            V x = at.Envelope = V.Sqrt(powers[n]);
            V inverse = at.Inverse = 1.0 / (VectorMath.Abs(x - middle) + width);
            V position = (((x - middle) * inverse) - start) * density;
            V piece = VectorMath.AtMost(VectorMath.AtLeast(V.Floor(position), 0.0), Pieces - 1);
            at.Piece = VectorMath.ToWord(piece);
            at.Fraction = position - piece;
        }

        ReadOnlySpan<(double Pull, double Share)> table = knots;
        foreach (ref Lookup<V> at in lookups)
        {
            for (int lane = 0; lane < V.Count; lane++)
            {
                var ends = table.Slice(VectorMath.WordOf(ref at.Piece, lane), 2);
                VectorMath.Lane(ref at.Pull, lane) = ends[0].Pull;
                VectorMath.Lane(ref at.Share, lane) = ends[0].Share;
                VectorMath.Lane(ref at.NextPull, lane) = ends[1].Pull;
                VectorMath.Lane(ref at.NextShare, lane) = ends[1].Share;
            }
        }

        foreach (ref Lookup<V> at in lookups)
        {
            V shareRise = at.NextShare - at.Share;
            at.Pull += at.Fraction * (at.NextPull - at.Pull);
            at.Share += at.Fraction * shareRise;
            at.ShareSlope = at.Envelope * shareRise * density * width * at.Inverse * at.Inverse;
        }
    }

    /// <summary>The results and the intermediate values of one vector of paths.</summary>
    public struct Lookup<V>
    {
        /// <summary>The moments, and X times Share's slope.</summary>
        public V Pull, Share, ShareSlope;

        public V Envelope, Inverse, Piece, Fraction, NextPull, NextShare;
    }
}

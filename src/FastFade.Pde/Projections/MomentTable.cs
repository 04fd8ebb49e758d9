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

    /// <summary>Pull, Share, and X times Share's slope.</summary>
    [MethodImpl(AggressiveInlining)]
    public (double Pull, double Share, double ShareSlope) At(double power)
    {
        double x = Math.Sqrt(power);
        double inverse = 1 / (Math.Abs(x - centre) + scale);
        double position = (((x - centre) * inverse) - first) * piecesPerUnit;
        int piece = Math.Clamp(double.ConvertToIntegerNative<int>(position), 0, Pieces - 1);
        var left = knots[piece];
        var right = knots[piece + 1];
        return (
            left.Pull + ((position - piece) * (right.Pull - left.Pull)),
            left.Share + ((position - piece) * (right.Share - left.Share)),
            x * (right.Share - left.Share) * piecesPerUnit * scale * inverse * inverse);
    }

    /// <summary>The moments at each power. The lane types have no gather, so this loop is scalar.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Look(ReadOnlySpan<double> powers, Span<double> pulls, Span<double> shares, Span<double> shareSlopes)
    {
        for (int n = 0; n < powers.Length; n++)
        {
            (pulls[n], shares[n], shareSlopes[n]) = At(powers[n]);
        }
    }
}

using FastFade.Core.Laws;
using FastFade.Pde.Exact;

namespace FastFade.Pde.Discs;

/// <summary>The part of the (I, Q) disc that paths visit, as ranges of the chords' angle α and position η.</summary>
/// <remarks>An axis on which everything is symmetric about 0 is folded, and keeps its upper half alone.</remarks>
internal sealed class PlaneRegion
{
    private readonly DiscProblem problem;

    /// <param name="problem">A problem on the plane.</param>
    /// <param name="cutoff">The deviations beyond which a Gaussian is cut off.</param>
    public PlaneRegion(DiscProblem problem, double cutoff)
    {
        this.problem = problem;
        double radius = problem.Radius;
        (double Min, double Max, bool IsFolded) RangeOf(Coordinate own, Coordinate other)
        {
            double clearance = QuarterCircle.HalfChord(radius, other.Farthest(problem.Horizon));
            var (min, max) = own.Range(problem.Horizon, clearance, cutoff);
            return own.Part.Mean == 0 && min < 0 && max > 0 ? (0, Math.Max(max, -min), true) : (min, max, false);
        }

        var x = RangeOf(problem.Across!, problem.Along);
        var y = RangeOf(problem.Along, problem.Across!);

        // A chord that ends short of the range in y is never visited.
        double widest = QuarterCircle.HalfChord(radius, Math.Clamp(0, y.Min, y.Max));
        double Angle(double position) => Math.Asin(Math.Clamp(position, -widest, widest) / radius);
        Angles = (Angle(x.Min), Angle(x.Max), x.IsFolded);

        double longest = radius * Math.Cos(Math.Clamp(0, Angles.Min, Angles.Max));
        double shortest = radius * Math.Cos(Math.Max(-Angles.Min, Angles.Max));
        Chord = (
            Math.Max(-1, y.Min / (y.Min >= 0 ? longest : shortest)),
            Math.Min(1, y.Max / (y.Max <= 0 ? longest : shortest)),
            y.IsFolded);
    }

    public (double Min, double Max, bool IsFolded) Angles { get; }

    public (double Min, double Max, bool IsFolded) Chord { get; }

    /// <summary>A rule in α for the long-run law times a polynomial of some degree.</summary>
    public QuadratureNodes Rule(Resolution resolution, int degree)
    {
        double radius = problem.Radius;
        Coordinate x = problem.Across!;
        Coordinate y = problem.Along;
        double sin = Math.Sin(Math.Max(-Angles.Min, Angles.Max));
        double Slope(Coordinate each) => Math.Max(0, Math.Abs(each.Part.Mean) - (radius / 2)) * each.Precision;
        double sharpness = (radius * radius * Math.Max(x.Precision, sin * sin * y.Precision)) + (radius * (Slope(x) + Slope(y)));
        double whole = Angles.Max - Angles.Min;
        double Needed(double length) =>
            resolution.GaussNodes(length, 1 / Math.Sqrt(sharpness + 1), slope: 0) + (0.5 * degree * Math.Sqrt(length / whole));
        QuadratureNodes nodes = new();
        nodes.Cover(Angles.Min, Angles.Max, Needed);
        return nodes;
    }
}

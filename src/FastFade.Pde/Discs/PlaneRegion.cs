using FastFade.Pde.Exact;

namespace FastFade.Pde.Discs;

/// <summary>
/// The part of the (I, Q) disc that paths visit, as a rectangle in the chords' angle α and the place η along them.
/// </summary>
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
        double HalfChord(double offset) => offset < radius ? Math.Sqrt((radius - offset) * (radius + offset)) : 0;
        (double Least, double Most, bool IsFolded) RangeOf(Coordinate own, Coordinate other)
        {
            var (least, most) = own.Range(problem.Horizon, HalfChord(other.Farthest(problem.Horizon)), cutoff);
            return own.Part.Mean == 0 && least < 0 && most > 0 ? (0, Math.Max(most, -least), true) : (least, most, false);
        }

        var x = RangeOf(problem.Across!, problem.Along);
        var y = RangeOf(problem.Along, problem.Across!);

        // A chord that ends short of the range in y is never visited.
        double widest = HalfChord(Math.Abs(Math.Clamp(0, y.Least, y.Most)));
        double Angle(double position) => Math.Asin(Math.Clamp(position, -widest, widest) / radius);
        Angles = (Angle(x.Least), Angle(x.Most), x.IsFolded);

        double longest = radius * Math.Cos(Math.Clamp(0, Angles.Least, Angles.Most));
        double shortest = radius * Math.Cos(Math.Max(-Angles.Least, Angles.Most));
        Chord = (
            Math.Max(-1, y.Least / (y.Least >= 0 ? longest : shortest)),
            Math.Min(1, y.Most / (y.Most <= 0 ? longest : shortest)),
            y.IsFolded);
    }

    public (double Least, double Most, bool IsFolded) Angles { get; }

    public (double Least, double Most, bool IsFolded) Chord { get; }

    /// <summary>A rule in α for the long-run law times a polynomial of some degree.</summary>
    public QuadratureNodes Rule(Resolution resolution, int degree)
    {
        double radius = problem.Radius;
        Coordinate x = problem.Across!;
        Coordinate y = problem.Along;
        double sin = Math.Sin(Math.Max(-Angles.Least, Angles.Most));
        double Slope(Coordinate each) => Math.Max(0, Math.Abs(each.Part.Mean) - (radius / 2)) * each.Precision;
        double sharpness = (radius * radius * Math.Max(x.Precision, sin * sin * y.Precision)) + (radius * (Slope(x) + Slope(y)));
        double whole = Angles.Most - Angles.Least;
        double Needed(double length) =>
            resolution.GaussNodes(length, 1 / Math.Sqrt(sharpness + 1), slope: 0) + (0.5 * degree * Math.Sqrt(length / whole));
        QuadratureNodes nodes = new();
        nodes.Cover(Angles.Least, Angles.Most, Needed);
        return nodes;
    }
}

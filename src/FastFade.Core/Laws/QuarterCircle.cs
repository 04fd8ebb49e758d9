using FastFade.Core.Special;

namespace FastFade.Core.Laws;

/// <summary>Quadrature in the angle along a quarter circle, for integrands that carry a Gaussian in each coordinate.</summary>
internal static class QuarterCircle
{
    /// <summary>Neither coordinate moves by more than this many standard deviations within one panel.</summary>
    private const double PanelDeviations = 2;

    /// <summary>Forty deviations from its mean, a Gaussian is below the range of a double.</summary>
    private const int PanelsEachSide = 20;

    private static readonly GaussRule Rule = GaussRule.Legendre(20);

    /// <summary>Points with x, y ≥ 0 on the circle, and weights that sum to π/2.</summary>
    public static IEnumerable<(double X, double Y, double Weight)> Nodes(double radius, LinearStep x, LinearStep y)
    {
        double[] edges = Edges(radius, x, y);
        for (int panel = 1; panel < edges.Length; panel++)
        {
            for (int i = 0; i < Rule.Count; i++)
            {
                var (angle, weight) = Rule.On(edges[panel - 1], edges[panel], i);
                var (sin, cos) = Math.SinCos(angle);
                yield return (radius * sin, radius * cos, weight);
            }
        }
    }

    /// <summary>The panels' angles from the y axis, which keep their precision where x is the narrow coordinate.</summary>
    public static double[] Edges(double radius, LinearStep x, LinearStep y)
    {
        double[] edges = [0, Math.PI / 2, .. Crossings(radius, x).Select(Math.Asin), .. Crossings(radius, y).Select(Math.Acos)];
        Array.Sort(edges);
        return edges;
    }

    /// <summary>Half the length of a chord at some distance from the centre, or 0 where it misses the circle.</summary>
    public static double HalfChord(double radius, double offset) =>
        Math.Abs(offset) < radius ? Math.Sqrt((radius - offset) * (radius + offset)) : 0;

    private static IEnumerable<double> Crossings(double radius, LinearStep part) =>
        Enumerable.Range(-PanelsEachSide, (2 * PanelsEachSide) + 1)
            .Select(j => (Math.Abs(part.Offset) + (j * PanelDeviations * part.Deviation)) / radius)
            .Where(fraction => fraction is > 0 and < 1);
}

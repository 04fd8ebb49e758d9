namespace FastFade;

/// <summary>A lattice in the envelope X alone. It is even in X, or with a stretch in asinh((X − centre) / scale).</summary>
internal sealed class RadialLattice(Ruler ruler, (double Centre, double Scale)? stretch = null) : Lattice
{
    public override int Count => ruler.Count;

    [MethodImpl(AggressiveInlining)]
    public override Jet At(in Blend values, double i, double q)
    {
        double radius = Math.Sqrt((i * i) + (q * q)), position = radius, rate = ruler.PerUnit, rateGrowth = 0;
        if (stretch is var (centre, scale))
        {
            double gap = radius - centre, squared = (gap * gap) + (scale * scale);
            (position, rate, rateGrowth) = (Math.Asinh(gap / scale), rate / Math.Sqrt(squared), -gap / squared);
        }

        var (before, middle, after, offset) = ruler.Around(position);
        double highest = values[before];
        var (value, slope, bend) = Parabola(highest, values[middle], values[after], offset);
        (slope, bend) = (slope * rate, rate * ((bend * rate) + (slope * rateGrowth)));

        // Across the radius the curvature is the slope over X, and at the origin it is the same in all directions.
        double inverse = radius * rate > 1e-3 ? 1 / radius : 0, across = inverse > 0 ? slope * inverse : bend;
        double cos = i * inverse, sin = q * inverse, extra = bend - across;
        return new(
            double.MinNative(value, highest + MostOvershoot),
            slope * cos,
            slope * sin,
            across + (extra * cos * cos),
            extra * cos * sin,
            across + (extra * sin * sin));
    }
}

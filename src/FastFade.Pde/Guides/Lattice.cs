namespace FastFade;

/// <summary>The points at which a guide keeps log v, and the local parabolas that it reads between them.</summary>
internal abstract class Lattice
{
    /// <summary>A parabola that spans a cliff overshoots. Values are held to this much above the points around them.</summary>
    protected const double MostOvershoot = 0.5;

    public abstract int Count { get; }

    public abstract Jet At(in Blend values, double i, double q);

    /// <summary>The value, slope and curvature at an offset from the middle of three points that lie 1 apart.</summary>
    [MethodImpl(AggressiveInlining)]
    protected static (double Value, double Slope, double Bend) Parabola(double before, double middle, double after, double offset)
    {
        double slope = (after - before) / 2, bend = before + after - (2 * middle);
        return (middle + (offset * (slope + (offset * bend / 2))), slope + (offset * bend), bend);
    }
}

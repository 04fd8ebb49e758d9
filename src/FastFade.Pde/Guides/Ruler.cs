namespace FastFade;

/// <summary>Even points on a line, the first of them half a spacing above <paramref name="Least"/>.</summary>
/// <param name="Least">Where the line begins.</param>
/// <param name="Spacing">The distance between points.</param>
/// <param name="Count">The points, at least three.</param>
/// <param name="IsMirrored">Whether values are even about the line's beginning.</param>
internal readonly record struct Ruler(double Least, double Spacing, int Count, bool IsMirrored)
{
    private readonly double end = Count;

    public double PerUnit { get; } = 1 / Spacing;

    /// <summary>
    /// The three points around x, and x's offset from the middle one in spacings. Past the ends, x is moved in.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public (int Before, int Middle, int After, double Offset) Around(double x)
    {
        double position = double.MinNative(double.MaxNative((x - Least) * PerUnit, 0), end);
        double point = double.MinNative(double.MaxNative(Math.Floor(position), IsMirrored ? 0.0 : 1.0), end - 2);
        int middle = double.ConvertToIntegerNative<int>(point);
        return (Math.Max(0, middle - 1), middle, middle + 1, position - point - 0.5);
    }
}

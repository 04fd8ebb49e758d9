using FastFade.Core.Special;

namespace FastFade.Pde.Backward;

/// <summary>
/// P(Z &gt; w) between the cells of one mesh's last diagonal. It behaves as √w and √(T − w) at the ends, so it is
/// interpolated in the angle θ with w = T sin²θ, between the two atoms.
/// </summary>
internal sealed class DiagonalCurve
{
    /// <summary>The points of the interpolating polynomial. Its error is then far below that of the mesh.</summary>
    private const int Stencil = 6;

    private readonly double horizon;
    private readonly double[] angles, values, logarithms;

    public DiagonalCurve(double horizon, CharacteristicMesh mesh, double[] diagonal, (double AnyFade, double AllFaded) atoms)
    {
        this.horizon = horizon;
        int[] cells = [.. Enumerable.Range(CharacteristicMesh.Damped, mesh.Cells - (2 * CharacteristicMesh.Damped))];
        angles = [0, .. cells.Select(cell => Angle(CharacteristicMesh.Centre(cell) * mesh.FadedStep, horizon)), Math.PI / 2];
        values = [atoms.AnyFade, .. cells.Select(cell => diagonal[cell]), atoms.AllFaded];
        logarithms = Array.ConvertAll(values, Math.Log);
    }

    public static double Angle(double fadeTime, double horizon) => Math.Atan2(Math.Sqrt(fadeTime), Math.Sqrt(horizon - fadeTime));

    public double At(double fadeTime) => AtAngle(Angle(fadeTime, horizon));

    /// <summary>
    /// The extra error between either end of the curve and the nearest cell, where refinement hardly improves the interpolation:
    /// the whole drop across that interval. Elsewhere it is 0.
    /// </summary>
    public double EndError(double fadeTime) => Angle(fadeTime, horizon) switch
    {
        > 0 and var angle when angle < angles[1] => Math.Abs(values[0] - values[1]),
        var angle when angle > angles[^2] => Math.Abs(values[^2] - values[^1]),
        _ => 0,
    };

    public (double Mean, double Variance) Moments()
    {
        var rule = GaussRule.Legendre(3);
        double Integral(Func<double, double> weight) => Enumerable.Range(1, angles.Length - 1).Sum(i =>
            rule.Integrate(angle => weight(angle) * AtAngle(angle) * horizon * Math.Sin(2 * angle), angles[i - 1], angles[i]));
        double mean = Integral(_ => 1);
        return (mean, Integral(angle => 2 * horizon * Math.Pow(Math.Sin(angle), 2)) - (mean * mean));
    }

    /// <summary>Interpolates the logarithm by a polynomial, or the value linearly where that polynomial overshoots.</summary>
    private double AtAngle(double angle)
    {
        int found = Array.BinarySearch(angles, angle);
        int above = Math.Clamp(found < 0 ? ~found : found, 1, angles.Length - 1);
        int first = Math.Clamp(above - (Stencil / 2), 0, angles.Length - Stencil);
        double logarithm = Lagrange.Through(angles.AsSpan(first, Stencil), logarithms.AsSpan(first, Stencil), angle);
        double left = values[above - 1];
        double right = values[above];
        double value = Math.Exp(logarithm);
        return value <= left && value >= right
            ? value
            : double.Lerp(left, right, (angle - angles[above - 1]) / (angles[above] - angles[above - 1]));
    }
}

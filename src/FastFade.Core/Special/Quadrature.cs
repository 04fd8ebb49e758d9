namespace FastFade.Core.Special;

/// <summary>Adaptive Gauss quadrature for integrands that can change on any scale near 0, as after a fixed start.</summary>
/// <remarks>Math.NET's adaptive rules split to a fixed depth, and so cannot bound the number of costly evaluations.</remarks>
internal static class Quadrature
{
    /// <summary>About 11,000 evaluations. An integral that has not converged by then reports its larger error.</summary>
    private const int MaxSplits = 300;

    /// <summary>A panel's error is taken as the gap between the rule of twelve nodes and one of this many.</summary>
    private const int CoarseNodes = 7;

    /// <summary>The integral from 0 to <paramref name="end"/>, and an estimate of its error.</summary>
    public static (double Value, double Error) FromZero(Func<double, double> integrand, double end, double tolerance)
    {
        // In u = (t / end)^¼ a square root of t is smooth, and short times get their share of nodes.
        double Stretched(double u) => 4 * end * u * u * u * integrand(end * u * u * u * u);
        return Over(Stretched, [0, 1.0 / 4096, 1.0 / 512, 1.0 / 64, 1.0 / 8, 0.5, 1], tolerance);
    }

    /// <summary>The integral and its error, from initial panels that must be narrow enough to notice every peak.</summary>
    /// <remarks>An error up to <paramref name="floor"/> is always small enough.</remarks>
    public static (double Value, double Error) Over(
        Func<double, double> integrand, double[] edges, double tolerance, double floor = 0)
    {
        Panel Measure(double from, double to)
        {
            double value = GaussRule.Twelve.Integrate(integrand, from, to);
            return new(from, to, value, Math.Abs(value - GaussRule.Legendre(CoarseNodes).Integrate(integrand, from, to)));
        }

        List<Panel> panels = [.. edges.Zip(edges[1..], Measure)];
        bool IsRough() => panels.Sum(panel => panel.Error) > floor + (tolerance * panels.Sum(panel => Math.Abs(panel.Value)));
        for (int split = 0; split < MaxSplits && IsRough(); split++)
        {
            Panel worst = panels.MaxBy(panel => panel.Error)!;
            panels.Remove(worst);
            panels.AddRange(Measure(worst.From, (worst.From + worst.To) / 2), Measure((worst.From + worst.To) / 2, worst.To));
        }

        return (panels.Sum(panel => panel.Value), panels.Sum(panel => panel.Error));
    }

    private sealed record Panel(double From, double To, double Value, double Error);
}

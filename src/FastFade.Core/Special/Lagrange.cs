namespace FastFade.Core.Special;

/// <summary>Interpolation in Lagrange's form.</summary>
/// <remarks>Math.NET's interpolators round in another order, which would move results that are stored to the bit.</remarks>
internal static class Lagrange
{
    /// <summary>Evaluates the polynomial that takes the given values at the given nodes.</summary>
    public static double Through(ReadOnlySpan<double> nodes, ReadOnlySpan<double> values, double place)
    {
        double sum = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            double term = values[i];
            for (int j = 0; j < nodes.Length; j++)
            {
                term *= i == j ? 1 : (place - nodes[j]) / (nodes[i] - nodes[j]);
            }

            sum += term;
        }

        return sum;
    }
}

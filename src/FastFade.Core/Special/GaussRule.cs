namespace FastFade.Core.Special;

/// <summary>A Gauss rule on [0, 1] for integrands that are a smooth function times x^power.</summary>
/// <remarks>Math.NET has no Gauss–Jacobi rule, and its Legendre nodes are good to 1e-10 only at most orders.</remarks>
internal sealed class GaussRule
{
    /// <summary>Newton's method starts this share of the last gap below the previous root, where deflation is 0/0.</summary>
    private const double StartOffset = 0.1;

    /// <summary>A few roundings of a node near 1.</summary>
    private const double Precision = 1e-15;

    /// <summary>The Legendre rules that were made so far, by their count. Two threads that race make equal ones.</summary>
    private static readonly GaussRule?[] LegendreRules = new GaussRule?[65];

    private readonly double[] nodes;
    private readonly double[] weights;

    private GaussRule(int count, double power)
    {
        // The orthonormal polynomials of the weight x^power obey x·p[k] = b[k+1]·p[k+1] + a[k]·p[k] + b[k]·p[k−1].
        double[] a = new double[count];
        double[] b = new double[count + 1];
        for (int k = 0; k < count; k++)
        {
            double s = (2 * k) + power;
            double next = k + 1;
            a[k] = 0.5 + (0.5 * (k == 0 ? power / (power + 2) : power * power / (s * (s + 2))));
            b[k + 1] = next * (next + power) / ((s + 2) * Math.Sqrt((s + 1) * (s + 3)));
        }

        nodes = new double[count];
        weights = new double[count];
        for (int i = count - 1; i >= 0; i--)
        {
            // From the right of the largest root left, Newton's method with the found roots divided out cannot miss.
            double x = 1;
            if (i < count - 1)
            {
                double beyond = i == count - 2 ? 1 : nodes[i + 2];
                x = nodes[i + 1] - (StartOffset * (beyond - nodes[i + 1]));
            }

            double squares, change;
            do
            {
                (double value, double slope, squares) = Evaluate(a, b, x);
                double found = 0;
                for (int j = i + 1; j < count; j++)
                {
                    found += 1 / (x - nodes[j]);
                }

                change = value / (slope - (value * found));
                x -= change;
            }
            while (Math.Abs(change) > Precision);

            nodes[i] = x;
            weights[i] = 1 / ((power + 1) * squares * Math.Pow(x, power));
        }
    }

    /// <summary>The 12-point Legendre rule.</summary>
    public static GaussRule Twelve { get; } = Legendre(12);

    public int Count => nodes.Length;

    /// <summary>The plain rule, of up to 64 points.</summary>
    public static GaussRule Legendre(int count) => LegendreRules[count] ??= new(count, 0);

    /// <summary>The rule whose integrands vanish as x^<paramref name="power"/>. That factor stays in the integrand.</summary>
    public static GaussRule Jacobi(int count, double power) => new(count, power);

    /// <summary>One node of the rule, moved to an interval. Nodes rise with their index.</summary>
    public (double Node, double Weight) On(double from, double to, int index) =>
        (from + ((to - from) * nodes[index]), (to - from) * weights[index]);

    public double Integrate(Func<double, double> integrand, double from, double to)
    {
        double sum = 0;
        for (int i = 0; i < Count; i++)
        {
            var (node, weight) = On(from, to, i);
            sum += weight * integrand(node);
        }

        return sum;
    }

    /// <summary>The last polynomial and its slope at x, and the summed squares of those before it.</summary>
    private static (double Value, double Slope, double Squares) Evaluate(double[] a, double[] b, double x)
    {
        double before = 0, value = 1, slopeBefore = 0, slope = 0, squares = 0;
        for (int k = 0; k < a.Length; k++)
        {
            squares += value * value;
            double nextSlope = (value + ((x - a[k]) * slope) - (b[k] * slopeBefore)) / b[k + 1];
            double next = (((x - a[k]) * value) - (b[k] * before)) / b[k + 1];
            slopeBefore = slope;
            slope = nextSlope;
            before = value;
            value = next;
        }

        return (value, slope, squares);
    }
}

namespace FastFade.Pde.Discs;

/// <summary>The orthonormal polynomials of some weighted points, by the recurrence of Stieltjes. The first is 1.</summary>
internal sealed class OrthonormalPolynomials
{
    /// <summary>The recurrence stops once a norm is below this share of the one before, since the rest is rounding.</summary>
    private const double Exhausted = 1e-7;

    private readonly List<Recurrence> steps = [];

    /// <param name="points">The points.</param>
    /// <param name="weights">Their weights, of any sum.</param>
    /// <param name="count">The polynomials that are wanted. Too few points give fewer.</param>
    public OrthonormalPolynomials(IReadOnlyList<double> points, IReadOnlyList<double> weights, int count)
    {
        double total = weights.Sum();
        double[] before = new double[points.Count];
        double[] values = [.. weights.Select(weight => Math.Sqrt(weight / total))];
        double norm = 0;
        while (Count < Math.Min(count, points.Count))
        {
            double centre = values.Select((value, n) => points[n] * value * value).Sum();
            double[] next = [.. values.Select((value, n) => ((points[n] - centre) * value) - (norm * before[n]))];
            double nextNorm = Math.Sqrt(next.Sum(value => value * value));
            if (!(nextNorm > Exhausted * norm))
            {
                break;
            }

            steps.Add(new(1 / nextNorm, -centre / nextNorm, -norm / nextNorm));
            before = values;
            values = Array.ConvertAll(next, value => value / nextNorm);
            norm = nextNorm;
        }
    }

    public int Count => steps.Count + 1;

    /// <summary>Entry n gives polynomial n + 1.</summary>
    public ReadOnlySpan<Recurrence> Steps => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(steps);

    public double[] At(double point)
    {
        double[] values = new double[Count];
        Add(point, 1, values);
        return values;
    }

    /// <summary>Adds a weight times each polynomial's value at a point to its own sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add(double point, double weight, Span<double> sums)
    {
        double before = 0;
        double value = weight;
        sums[0] += value;
        for (int n = 0; n < steps.Count; n++)
        {
            Recurrence step = steps[n];
            double next = (((step.Slope * point) + step.Offset) * value) + (step.OfEarlier * before);
            before = value;
            value = next;
            sums[n + 1] += value;
        }
    }

    /// <summary>The next polynomial is (Slope·x + Offset) times this one, plus OfEarlier times the one before.</summary>
    internal readonly record struct Recurrence(double Slope, double Offset, double OfEarlier);
}

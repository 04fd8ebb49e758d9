using System.Numerics;
using FastFade.Core.Special;

namespace FastFade.Pde.Renewal;

/// <summary>
/// A rule for the Laplace transform of something that is smooth in the logarithm of the lag: Δt·Σ e^(−s·nΔt)·f(nΔt), or the same
/// integral in continuous time. Its few dozen lags serve every s.
/// </summary>
/// <remarks>
/// The lags lie in blocks that each end four times as late as they begin. On each panel of a block, f is taken as the polynomial
/// through its Gauss points, and that polynomial is summed exactly.
/// </remarks>
internal sealed class LagRule
{
    /// <summary>The first block begins at this sample. Its 24 samples can be cut into 1, 3 or 6 panels.</summary>
    private const int FirstBlock = 8;

    private const double Growth = 4;

    /// <summary>Below this |s| × length, a panel's Gauss rule integrates the exponential accurately too.</summary>
    private const double GentlePhase = 0.05;

    private readonly double period;
    private readonly GaussRule rule;
    private readonly List<Panel> panels = [];

    /// <summary>Entry [j][i] is a panel's polynomial j at point i of its first half, and of its second.</summary>
    private readonly double[][] inFirstHalf, inSecondHalf;

    /// <param name="period">Δt, or 0 in continuous time.</param>
    /// <param name="first">With samples, the first lag over Δt. Otherwise the first panel's length, from 0.</param>
    /// <param name="end">The blocks must reach at least this lag.</param>
    /// <param name="points">The Gauss points of a panel.</param>
    /// <param name="panelsPerBlock">1, 3 or 6.</param>
    public LagRule(double period, double first, double end, int points, int panelsPerBlock)
    {
        this.period = period;
        rule = GaussRule.Legendre(points);
        inFirstHalf = Table(point => point / 2);
        inSecondHalf = Table(point => (1 + point) / 2);

        // With samples, panels are measured in sample periods.
        double start = period > 0 ? FirstBlock : first;
        Cover(period > 0 ? first : 0, start, 1);
        for (; start * Unit < end; start *= Growth)
        {
            Cover(start, Growth * start, panelsPerBlock);
        }

        End = start * Unit;
        Lags = [.. panels.SelectMany(LagsOf)];
    }

    public double[] Lags { get; }

    /// <summary>The first lag that the rule leaves out.</summary>
    public double End { get; }

    private double Unit => period > 0 ? period : 1;

    /// <summary>The transform of 1: Δt / (1 − e^(−sΔt)), or 1/s. Multiplying by it sums a function over time.</summary>
    public static Complex OfOne(Complex s, double period) => period > 0 ? -period / ComplexMath.ExpM1(-s * period) : 1 / s;

    /// <summary>The transform of 1 from the end on.</summary>
    public Complex Beyond(Complex s) => ComplexMath.Exp(-s * End) * OfOne(s, period);

    /// <summary>The weight of each lag.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Complex[] Weights(Complex s)
    {
        Dictionary<double, Complex[]> byLength = [];
        var weights = new Complex[Lags.Length];
        int next = 0;
        foreach (Panel panel in panels)
        {
            Complex delay = ComplexMath.Exp(-s * panel.Start * Unit) * Unit;
            foreach (Complex weight in panel.IsOneSample ? [Complex.One] : FromZero(s * Unit, panel.Length, byLength))
            {
                weights[next++] = delay * weight;
            }
        }

        return weights;
    }

    private void Cover(double from, double to, int count)
    {
        double length = (to - from) / count;
        if (period > 0 && (length <= rule.Count + 1 || to == FirstBlock))
        {
            panels.AddRange(
                Enumerable.Range((int)from, (int)(to - from)).Select(sample => new Panel(sample, 1, IsOneSample: true)));
            return;
        }

        panels.AddRange(
            Enumerable.Range(0, count).Select(index => new Panel(from + (index * length), length, IsOneSample: false)));
    }

    /// <summary>A panel's lags. Sample n stands for the interval from n to n + 1, hence the shift by a half.</summary>
    private IEnumerable<double> LagsOf(Panel panel) => panel.IsOneSample
        ? [panel.Start * period]
        : Enumerable.Range(0, rule.Count).Select(j => (panel.Start + (panel.Length * Point(j)) - (period > 0 ? 0.5 : 0)) * Unit);

    private double Point(int index) => rule.On(0, 1, index).Node;

    /// <summary>The polynomial that is 1 at one Gauss point and 0 at the others.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double Lagrange(int own, double place)
    {
        double product = 1;
        for (int other = 0; other < rule.Count; other++)
        {
            product *= other == own ? 1 : (place - Point(other)) / (Point(own) - Point(other));
        }

        return product;
    }

    private double[][] Table(Func<double, double> place) =>
    [
        .. Enumerable.Range(0, rule.Count)
            .Select(j => Enumerable.Range(0, rule.Count).Select(i => Lagrange(j, place(Point(i)))).ToArray()),
    ];

    /// <summary>The weights of a panel that begins at 0, from those of its two halves.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Complex[] FromZero(Complex s, double length, Dictionary<double, Complex[]> known)
    {
        if (known.TryGetValue(length, out Complex[]? found))
        {
            return found;
        }

        var weights = new Complex[rule.Count];
        bool isShortest = period > 0 ? double.IsOddInteger(length) : s.Magnitude * length < GentlePhase;
        Complex[] half = isShortest ? [] : FromZero(s, length / 2, known);
        Complex delay = ComplexMath.Exp(-s * length / 2);
        for (int j = 0; j < weights.Length; j++)
        {
            weights[j] = isShortest ? Directly(s, length, j) : 0;
            for (int i = 0; i < half.Length; i++)
            {
                weights[j] += half[i] * (inFirstHalf[j][i] + (delay * inSecondHalf[j][i]));
            }
        }

        return known[length] = weights;
    }

    private Complex Directly(Complex s, double length, int index)
    {
        if (period == 0)
        {
            var (lag, weight) = rule.On(0, length, index);
            return weight * Complex.Exp(-s * lag);
        }

        Complex sum = 0;
        for (int sample = 0; sample < length; sample++)
        {
            sum += ComplexMath.Exp(-s * sample) * Lagrange(index, (sample + 0.5) / length);
        }

        return sum;
    }

    private readonly record struct Panel(double Start, double Length, bool IsOneSample);
}

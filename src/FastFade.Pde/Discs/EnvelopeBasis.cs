using System.Collections.Concurrent;
using FastFade.Core.Laws;
using FastFade.Core.Special;
using FastFade.Pde.Exact;

namespace FastFade.Pde.Discs;

/// <summary>Polynomials in the envelope alone, for Rayleigh and Nakagami. Its one chord is η = X/γ.</summary>
internal sealed class EnvelopeBasis : DiscBasis
{
    /// <summary>
    /// A step's rule has about 50 nodes, and a density with its polynomials takes as long as 1,500 multiply-adds.
    /// </summary>
    private const double WorkPerNode = 50 * 1500;

    private readonly DiscProblem problem;
    private readonly GradedChord chord;
    private readonly OrthonormalPolynomials polynomials;
    private readonly ConcurrentDictionary<int, GaussRule> rulesFromZero = [];

    /// <summary>The envelope at each node, and its weight times each function there.</summary>
    private readonly (double Envelope, double[] Weighted)[] nodes;

    /// <summary>Nakagami's m, and its <see cref="Marcum.FractionalPower"/>.</summary>
    private readonly double m, root;

    public EnvelopeBasis(DiscProblem problem, double layer, double nats, double cutoff)
    {
        this.problem = problem;
        m = problem.HalfDimension;
        root = Marcum.FractionalPower(m);
        Coordinate part = problem.Along;
        double radius = problem.Radius;

        // The factor X^(2m − 1) narrows the law of a deep fade.
        double[] centres = [Centre(part.Entry), Centre(part.LawAt(problem.Horizon))];
        double spread = part.Spread(problem.Horizon);
        double lowest = Math.Min(radius, centres.Min());
        double min = Math.Max(0, lowest - (cutoff * Narrowed(spread, lowest)));
        double max = Math.Min(radius, centres.Max() + (cutoff * spread));
        chord = new(layer / radius, min / radius, max / radius, isFolded: true, nats);

        double deviation = Narrowed(1 / Math.Sqrt(part.Precision), max);
        double slope = Math.Max(0, (((2 * m) - 1) / max) - (part.Precision * (max - part.Part.Mean)));
        int count = CountAlong(chord, (max - min) / Math.Min(deviation, spread), nats);
        QuadratureNodes rule =
            chord.Rule(Math.Min(1, deviation / radius), slope * Math.Min(radius, deviation), 2 * chord.Degree(count), root);
        double[] envelopes = [.. rule.Points.Select(point => radius * chord.Plain(point))];
        double[] logs = Array.ConvertAll(envelopes, x => (((2 * m) - 1) * Math.Log(x / radius)) + part.LogWeight(x));
        double peak = logs.Max();
        double[] weights = [.. logs.Zip(rule.Weights, (log, weight) => weight * Math.Exp(log - peak))];
        double total = weights.Sum();

        double[] arguments = [.. rule.Points.Select(chord.Argument)];
        polynomials = new(arguments, weights, count);
        double[] Weighted(int n) => Array.ConvertAll(polynomials.At(arguments[n]), value => value * weights[n] / total);
        nodes = [.. envelopes.Select((envelope, n) => (envelope, Weighted(n)))];
    }

    public override int Size => polynomials.Count;

    public override double Work => nodes.Length * WorkPerNode;

    [MethodImpl(AggressiveOptimization)]
    public override double[] Transition(double lag)
    {
        LinearStep step = problem.Along.Step(lag);
        double[] matrix = new double[Size * Size];
        double[] later = new double[Size];
        foreach (var (envelope, weighted) in nodes)
        {
            Array.Clear(later);
            AddMeans(step with { Offset = step.MeanFrom(envelope) }, later);
            for (int row = 0; row < weighted.Length; row++)
            {
                for (int column = 0; column < later.Length; column++)
                {
                    matrix[(row * later.Length) + column] += weighted[row] * later[column];
                }
            }
        }

        return Symmetric(matrix, Size);
    }

    public override double[] Arrival(double time)
    {
        LinearStep law = problem.Along.LawAt(time);
        double[] means = new double[Size];
        if (law.Deviation > 0)
        {
            AddMeans(law, means);
        }
        else if (problem.StartsFaded == true)
        {
            polynomials.Add(chord.Argument(chord.Graded(law.Offset / problem.Radius)), 1, means);
        }

        return means;
    }

    /// <summary>An approximation of the mean envelope, good to one deviation.</summary>
    private double Centre(LinearStep law) => double.Hypot(law.Offset, Math.Sqrt((2 * m) - 1) * law.Deviation);

    private double Narrowed(double deviation, double envelope) =>
        m > 1 && envelope > 0 ? Math.Min(deviation, envelope / Math.Sqrt((2 * m) - 2)) : deviation;

    /// <summary>Integrates each function against the envelope's law, over the part of the disc that holds its mass.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddMeans(LinearStep law, Span<double> means)
    {
        double radius = problem.Radius;
        double deviation = law.Deviation / radius;
        double centre = Centre(law) / radius;
        double nearest = Math.Clamp(centre, chord.Min, chord.Max);
        double distance = Math.Abs(centre - nearest) / deviation;

        // The mean may lie a deviation from that centre.
        double reach = double.Hypot(distance + 1, chord.Reach) * deviation;
        double from = chord.Graded(Math.Max(chord.Min, centre - reach - deviation));
        double to = chord.Graded(Math.Min(chord.Max, centre + reach));
        double narrowed = Narrowed(deviation, nearest);
        double steepness = Math.Max(distance * narrowed / deviation, distance > 0 ? ((2 * m) - 1) * Math.Min(1, narrowed) : 0);

        Span<GradedChord.Piece> pieces = stackalloc GradedChord.Piece[3];
        double width = Math.Min(1, narrowed);
        double widths = (chord.Reach + 1) * Math.Max(1, deviation / width);
        int count = chord.Split(width, steepness, widths, chord.Degree(Size), pieces);
        foreach (GradedChord.Piece piece in pieces[..count])
        {
            double start = Math.Max(from, piece.From);
            double length = Math.Min(to, piece.To) - start;
            var (panels, each) = GaussPanels.For(piece.Nodes);
            for (int panel = 0; panel < panels && length > 0; panel++)
            {
                bool carriesRoot = start == 0 && panel == 0 && root != 0;
                GaussRule rule = carriesRoot ? rulesFromZero.GetOrAdd(each.Count, GaussRule.Jacobi, root) : each;
                for (int n = 0; n < rule.Count; n++)
                {
                    var (point, weight) = rule.On(start + (length * panel / panels), start + (length * (panel + 1) / panels), n);
                    double density = Marcum.Density(m, Math.Abs(law.Offset) / law.Deviation, chord.Plain(point) / deviation);
                    polynomials.Add(chord.Argument(point), weight * chord.Stretch(point) * density / deviation, means);
                }
            }
        }
    }
}

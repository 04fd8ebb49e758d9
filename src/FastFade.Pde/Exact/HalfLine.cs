namespace FastFade;

/// <summary>The envelope of a Rayleigh or Nakagami channel, which is a Markov chain of its own.</summary>
internal sealed class HalfLine : StateSpace
{
    private readonly double m, threshold, spread, leastTypical, mostTypical, hold;
    private readonly LinearStep step, entry;

    public HalfLine(FadeProblem problem, Scheme scheme)
    {
        PowerProcess process = problem.Channel.PowerProcess ?? throw new System.Diagnostics.UnreachableException();
        (m, threshold) = (process.M, problem.Threshold);
        step = process.Part.Transition(problem.SamplePeriod, scheme);
        LinearStep start = process.Entry(problem.Start), end = start.Then(step.Repeated(problem.Samples));
        entry = problem.Start.IsStationary ? start : start.Then(step);
        spread = Math.Max(entry.Deviation, end.Deviation);

        // The typical power moves one way in time, so its extremes are at the ends.
        (leastTypical, mostTypical) = (Math.Min(Centre(entry), Centre(end)), Math.Max(Centre(entry), Centre(end)));
        hold = Math.Max(0, Centre(From(threshold)) - threshold) / step.Deviation;
        Approach = Math.Max(0, start.Offset - threshold) / step.Deviation;
    }

    public override double Approach { get; }

    /// <summary>The density's logarithm is a difference of terms that grow with m.</summary>
    public override double Rounding => base.Rounding * (1 + m);

    /// <summary>The deviation of the narrowest bump in an integrand: a transition density times a value.</summary>
    private double Bump => Math.Min(step.Deviation, entry.Deviation) / Math.Sqrt(2);

    public override ChainSize SizeAt(Resolution resolution)
    {
        var (least, most) = Extent(resolution);
        double density = Math.Sqrt(resolution.Nats / 8) / Bump * 1.1;
        double graded = m % 0.5 == 0 ? 0 : 8 * Math.Max(0, Math.Log(Bump / threshold));
        double rows = 20 + graded + (density * (most - least));
        double Band(double rush) => Math.Min(rows, 6 + graded + (2 * density * Reach(resolution, hold, rush) * step.Deviation));
        double discRows = 10 + (density * (Math.Clamp(threshold, least, most) - least));
        return new(2 * rows, discRows, rows * (Band(2) + (Approach > 2 ? Band(Approach) : 0)), rows * Band(2));
    }

    public override Chain Build(Resolution resolution) => Build(resolution, probes: []);

    public override (Chain Chain, Lattice Lattice) BuildWithLattice(Resolution resolution)
    {
        var (least, most) = Extent(resolution);
        double spacing = Math.Min(step.Deviation / 2, (most - least) / 8);
        var probes = Nodes.Even(least, most, spacing);
        return (Build(resolution, probes.Points), new RadialLattice(new(least, spacing, probes.Count, IsMirrored: least == 0)));
    }

    /// <summary>The probes get values as the nodes do, but no step leads to them.</summary>
    private EnvelopeChain Build(Resolution resolution, List<double> probes)
    {
        var (least, most) = Extent(resolution);
        Nodes nodes = new();
        double rushing = Math.Min(Approach, Resolution.FarthestDeviations) / step.Deviation;
        Cover(nodes, least, Math.Min(threshold, most), Math.Max(Slope(entry), rushing + Slope(From(threshold))), resolution);
        int discRows = nodes.Count;
        Cover(nodes, Math.Max(threshold, least), most, slope: 0, resolution);

        double[] points = [.. nodes.Points, .. probes];
        BandMatrix Transition(double rush) => new(
            points.Length,
            row => nodes.Around(Centre(From(points[row])), Reach(resolution, hold, rush) * step.Deviation),
            (row, column) => Weight(From(points[row]), nodes, column));
        BandMatrix calm = Transition(rush: 2);
        return new EnvelopeChain(
            points.Length,
            discRows,
            new(1, _ => (0, nodes.Count), (_, column) => Weight(entry, nodes, column)),
            calm,
            Approach > 2 ? Transition(Approach) : calm);
    }

    /// <summary>The law of the leading component, one sample after an envelope.</summary>
    private LinearStep From(double envelope) => new(0, step.Decay * envelope, step.Deviation);

    /// <summary>Within a deviation of the mean envelope.</summary>
    private double Centre(LinearStep law) => double.Hypot(law.Offset, Math.Sqrt((2 * m) - 1) * law.Deviation);

    private double LogDensity(LinearStep law, double envelope) =>
        Marcum.LogDensity(m, Math.Abs(law.Offset) / law.Deviation, envelope / law.Deviation);

    private double Weight(LinearStep law, Nodes nodes, int index) =>
        Math.Exp(LogDensity(law, nodes.Points[index])) * (nodes.Weights[index] / law.Deviation);

    /// <summary>
    /// How steeply a density falls from the threshold into the disc. It is 0 where the density underflows there.
    /// </summary>
    private double Slope(LinearStep law)
    {
        double inward = 1e-3 * Math.Min(threshold, law.Deviation), atEdge = LogDensity(law, threshold);
        return atEdge < -800 ? 0 : Math.Max(0, (atEdge - LogDensity(law, threshold - inward)) / inward);
    }

    private (double Least, double Most) Extent(Resolution resolution)
    {
        double pulledTo = Math.Clamp(threshold, leastTypical - (Resolution.FarthestDeviations * spread), leastTypical);
        double margin = (resolution.Cutoff + 0.5) * spread;
        return (Math.Max(0, pulledTo - margin), mostTypical + margin);
    }

    /// <summary>Densities vanish as x^(2m − 1). Where that has a branch point, panels shrink towards it or carry it.</summary>
    private void Cover(Nodes nodes, double from, double to, double slope, Resolution resolution)
    {
        double root = m < 8 ? ((2 * m) - 1) % 1 : 0;
        while (from < to)
        {
            double start = from, end = root > 0 && from > 0 && from < 4 * Bump ? Math.Min(to, 6 * from) : to;
            double Needed(double length) => resolution.GaussNodes(
                length, Bump, slope + (root > 0 && start > 0 ? resolution.Nats / (4 * start) : 0));
            nodes.Cover(from, end, Needed, from == 0 ? root : 0);
            from = end;
        }
    }
}

using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Core.Special;
using FastFade.Pde.Lattices;

namespace FastFade.Pde.Exact;

/// <summary>The envelope of a Rayleigh or Nakagami channel, which is a Markov chain of its own.</summary>
internal sealed class EnvelopeStateSpace : StateSpace
{
    /// <summary>Within GradedWidths peak widths of a branch point, the panels grow geometrically by Grading.</summary>
    private const double GradedWidths = 4, Grading = 6;

    /// <summary>The step of a difference for a slope, as a share of the scale on which the density changes.</summary>
    private const double SlopeStep = 1e-3;

    /// <summary>A density with a lower logarithm is 0 in a double.</summary>
    private const double UnderflowLog = -800;

    /// <summary>The minimum number of intervals in a guide's lattice, so that its parabolas have enough points.</summary>
    private const int MinProbes = 8;

    private readonly double m, threshold, spread, minTypical, maxTypical, hold;
    private readonly LinearStep step, entry;

    public EnvelopeStateSpace(FadeProblem problem, SquareRootProcess process, Scheme scheme)
    {
        m = process.M;
        threshold = problem.Threshold;
        step = process.Part.Transition(problem.SamplePeriod, scheme);
        LinearStep start = process.Entry(problem.Start);
        LinearStep end = start.Then(step.Repeated(problem.Samples));
        entry = problem.Start.IsStationary ? start : start.Then(step);
        spread = Math.Max(entry.Deviation, end.Deviation);

        // The typical power moves one way in time, so its extremes are at the ends.
        minTypical = Math.Min(Centre(entry), Centre(end));
        maxTypical = Math.Max(Centre(entry), Centre(end));
        hold = Math.Max(0, Centre(From(threshold)) - threshold) / step.Deviation;
        Approach = Math.Max(0, start.Offset - threshold) / step.Deviation;
    }

    public override double Approach { get; }

    /// <summary>The density's logarithm is a difference of terms that grow with m.</summary>
    public override double Rounding => base.Rounding * (1 + m);

    /// <summary>The standard deviation of the narrowest peak in an integrand: a transition density times a value.</summary>
    private double PeakWidth => Math.Min(step.Deviation, entry.Deviation) / Math.Sqrt(2);

    public override ChainSize SizeAt(Resolution resolution)
    {
        // Overheads: rounding up within panels, the minimum nodes of a rule, and the extra columns of a matrix tile.
        const double Surplus = 1.1, NodesOfRule = 10, Overhang = 6;

        // The nodes for each factor of e by which graded panels close in on a branch point.
        const double GradedNodes = 8;

        var (min, max) = Extent(resolution);
        double density = Math.Sqrt(resolution.Nats / 8) / PeakWidth * Surplus;
        bool hasBranchPoint = m % 0.5 != 0;
        double graded = hasBranchPoint ? GradedNodes * Math.Max(0, Math.Log(PeakWidth / threshold)) : 0;
        double rows = (2 * NodesOfRule) + graded + (density * (max - min));
        double discRows = NodesOfRule + (density * (Math.Clamp(threshold, min, max) - min));
        double Band(double approach) =>
            Math.Min(rows, Overhang + graded + (2 * density * Reach(resolution, hold, approach) * step.Deviation));
        double usualBand = Band(UsualApproach);
        double approachBand = Approach > UsualApproach ? Band(Approach) : 0;
        return new(Rows: 2 * rows, discRows, Weights: rows * (usualBand + approachBand), Products: rows * usualBand);
    }

    public override Chain Build(Resolution resolution, bool isDiscOnly = false) => Build(resolution, probes: [], isDiscOnly);

    public override (Chain Chain, Lattice Lattice) BuildWithLattice(Resolution resolution)
    {
        var (min, max) = Extent(resolution);
        double spacing = Math.Min(step.Deviation / 2, (max - min) / MinProbes);
        var probes = QuadratureNodes.Even(min, max, spacing);
        return (Build(resolution, probes.Points), new RadialLattice(new(min, spacing, probes.Count, IsMirrored: min == 0)));
    }

    /// <summary>Probes are extra points at which values are computed. They have no weight in the quadrature.</summary>
    private EnvelopeChain Build(Resolution resolution, List<double> probes, bool isDiscOnly = false)
    {
        var (min, max) = Extent(resolution);
        QuadratureNodes nodes = new();
        double approachSlope = Math.Min(Approach, Resolution.FarthestDeviations) / step.Deviation;
        Cover(nodes, min, Math.Min(threshold, max), Math.Max(Slope(entry), approachSlope + Slope(From(threshold))), resolution);
        int discRows = nodes.Count;
        Cover(nodes, Math.Max(threshold, min), isDiscOnly ? 0 : max, slope: 0, resolution);

        double[] points = [.. nodes.Points, .. probes];
        BandMatrix Transition(double approach) => new(
            points.Length,
            row => nodes.Around(Centre(From(points[row])), Reach(resolution, hold, approach) * step.Deviation),
            (row, column) => Weight(From(points[row]), nodes, column));
        BandMatrix usual = Transition(UsualApproach);
        return new EnvelopeChain(
            points.Length,
            discRows,
            new(1, _ => (0, nodes.Count), (_, column) => Weight(entry, nodes, column)),
            usual,
            Approach > UsualApproach ? Transition(Approach) : usual);
    }

    /// <summary>The law of the leading component, one sample after an envelope.</summary>
    private LinearStep From(double envelope) => new(0, step.MeanFrom(envelope), step.Deviation);

    /// <summary>An approximation of the mean envelope, good to one deviation.</summary>
    private double Centre(LinearStep law) => double.Hypot(law.Offset, Math.Sqrt((2 * m) - 1) * law.Deviation);

    private double LogDensity(LinearStep law, double envelope) =>
        Marcum.LogDensity(m, Math.Abs(law.Offset) / law.Deviation, envelope / law.Deviation);

    private double Weight(LinearStep law, QuadratureNodes nodes, int index) =>
        Math.Exp(LogDensity(law, nodes.Points[index])) * (nodes.Weights[index] / law.Deviation);

    /// <summary>The log-density's slope just inside the threshold, or 0 where it is negative or the density underflows.</summary>
    private double Slope(LinearStep law)
    {
        double inward = SlopeStep * Math.Min(threshold, law.Deviation);
        double atEdge = LogDensity(law, threshold);
        return atEdge < UnderflowLog ? 0 : Math.Max(0, (atEdge - LogDensity(law, threshold - inward)) / inward);
    }

    private (double Min, double Max) Extent(Resolution resolution)
    {
        double pulledTo = Math.Clamp(threshold, minTypical - (Resolution.FarthestDeviations * spread), minTypical);
        double margin = (resolution.Cutoff + 0.5) * spread;
        return (Math.Max(0, pulledTo - margin), maxTypical + margin);
    }

    /// <summary>Densities vanish as x^(2m − 1). A branch point at 0 needs graded panels or a Gauss–Jacobi rule.</summary>
    private void Cover(QuadratureNodes nodes, double from, double to, double slope, Resolution resolution)
    {
        double root = Marcum.FractionalPower(m);
        while (from < to)
        {
            // Seen from a panel beside it, a branch point acts as a steep slope.
            bool isBesideRoot = root > 0 && from > 0;
            double steepness = slope + (isBesideRoot ? resolution.Nats / (4 * from) : 0);
            double end = isBesideRoot && from < GradedWidths * PeakWidth ? Math.Min(to, Grading * from) : to;
            double Needed(double length) => resolution.GaussNodes(length, PeakWidth, steepness);
            nodes.Cover(from, end, Needed, from == 0 ? root : 0);
            from = end;
        }
    }
}

using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Pde.Lattices;

namespace FastFade.Pde.Exact;

/// <summary>
/// The (I, Q) plane, for channels whose phase matters. An even grid covers all of it, and chords along y cover the disc.
/// The narrower coordinate is x, so that only the chords near its mean are needed.
/// </summary>
internal sealed class PlaneStateSpace : StateSpace
{
    private readonly CoordinateRange x, y;
    private readonly double radius;
    private readonly (double I, double Q) unitX = (1, 0);
    private readonly (double I, double Q) unitY = (0, 1);

    public PlaneStateSpace(FadeProblem problem, GaussianPair pair, Scheme scheme)
    {
        Component i = pair.InPhase;
        Component q = pair.Quadrature;
        double? startI = problem.Start.InPhase;
        double? startQ = problem.Start.Quadrature;
        if (pair.IsIsotropic)
        {
            // Turning the line of sight onto Q leaves I symmetric, which halves the grid.
            double length = double.Hypot(i.Mean, q.Mean);
            double sin = i.Mean / length;
            double cos = q.Mean / length;
            unitX = (cos, -sin);
            unitY = (sin, cos);
            double? turnedI = (cos * startI) - (sin * startQ);
            startQ = (sin * startI) + (cos * startQ);
            startI = turnedI;
            i = new(i.ReversionRate, 0, i.Volatility);
            q = new(q.ReversionRate, length, q.Volatility);
        }

        radius = problem.Threshold;
        x = new(i, startI, problem, scheme);
        y = new(q, startQ, problem, scheme);
        if (x.Step.Deviation > y.Step.Deviation)
        {
            (x, y) = (y, x);
            (unitX, unitY) = (unitY, unitX);
        }

        x.Clearance = QuarterCircle.HalfChord(radius, y.Farthest);
        y.Clearance = QuarterCircle.HalfChord(radius, x.Farthest);
    }

    public override double Approach => Math.Max(x.Approach, y.Approach);

    public override ChainSize SizeAt(Resolution resolution)
    {
        // A tile of six rows spans about this many columns more than one of its rows does.
        const double Overhang = 5;

        // Each chord has matrices to and from the even grid and the finer half-way grid.
        const double LinesPerChord = 5;

        // The even grid's entry weights and the lists that they are made from, for each of its nodes.
        const double WeightsPerNode = 6;

        PlaneAxis across = x.At(resolution);
        PlaneAxis along = y.At(resolution);
        double Count(PlaneAxis axis) => 1 + ((axis.Max - axis.Min) / resolution.Spacing(axis.PeakWidth));
        double Band(CoordinateRange coordinate, PlaneAxis axis, double approach)
        {
            double reach = Reach(resolution, coordinate.Hold, approach);
            double spanned = 2 * reach * axis.Step.Deviation / resolution.Spacing(axis.PeakWidth);
            return Math.Min(Count(axis), Overhang + spanned);
        }

        var (firstChord, lastChord, _) = ChordAngles(across, along, resolution);
        double chords = Math.Max(0, lastChord - firstChord);
        double chordLength = Math.Max(0, Math.Min(radius, along.Max) - Math.Max(-radius, along.Min));
        double discNodes = chords * resolution.GaussNodes(chordLength, along.PeakWidth, y.Slope);
        double gridNodes = Count(across) * Count(along);
        double nodesNearChord = (chordLength / resolution.Spacing(along.PeakWidth)) + Band(y, along, UsualApproach);
        double coupledNodes = chords * LinesPerChord * nodesNearChord;

        double usualBands = Band(x, across, UsualApproach) + Band(y, along, UsualApproach);
        double approachBands = Band(x, across, Approach) + Band(y, along, Approach);
        double matrixRows = Count(across) + Count(along) + (2 * discNodes);
        return new(
            Rows: (2 * gridNodes) + discNodes + coupledNodes + (2 * chords * Count(along)),
            DiscRows: discNodes,
            Weights: (WeightsPerNode * gridNodes) + (matrixRows * (usualBands + approachBands)),
            Products: (gridNodes + (2 * discNodes) + (coupledNodes / 2)) * usualBands);
    }

    public override (Chain Chain, Lattice Lattice) BuildWithLattice(Resolution resolution)
    {
        PlaneChain chain = Build(resolution);
        return (chain, new PlaneLattice(chain.Axes.X, chain.Axes.Y, unitX, unitY));
    }

    public override PlaneChain Build(Resolution resolution, bool isDiscOnly = false)
    {
        PlaneAxis across = x.At(resolution);
        PlaneAxis along = y.At(resolution);
        var (first, last, spacing) = ChordAngles(across, along, resolution);
        QuadratureNodes positions = new();
        List<QuadratureNodes> chords = [];
        for (double index = first; index < last; index++)
        {
            var (sin, cos) = Math.SinCos((index + 0.5) * spacing);
            double to = Math.Min(radius * cos, along.Max);
            double from = along.IsFolded ? -to : Math.Max(-radius * cos, along.Min);
            if (from < to)
            {
                positions.Add(radius * sin, radius * cos * spacing);
                chords.Add(new());
                chords[^1].Cover(from, to, length => resolution.GaussNodes(length, along.PeakWidth, y.Slope), min: along.Min);
            }
        }

        (double, double) Reaches(double approachX, double approachY) =>
            (Reach(resolution, x.Hold, approachX), Reach(resolution, y.Hold, approachY));
        return new PlaneChain(
            across,
            along,
            new(positions, [.. chords]),
            resolution,
            Reaches(UsualApproach, UsualApproach),
            Reaches(Math.Max(UsualApproach, x.Approach), Math.Max(UsualApproach, y.Approach)),
            hasGrid: !isDiscOnly);
    }

    /// <summary>
    /// Chord n lies at x = γ sin((n + ½)·Spacing). In that angle a chord's integral is smooth and periodic, so equal steps
    /// converge spectrally.
    /// </summary>
    private (double First, double Last, double Spacing) ChordAngles(PlaneAxis across, PlaneAxis along, Resolution resolution)
    {
        double widths = radius / Math.Min(across.PeakWidth, along.PeakWidth);
        double sharpness = (widths * widths) + (radius * (x.Slope + y.Slope));
        double spacing = Math.PI / 2 / resolution.ChordsPerQuadrant(sharpness);
        double Index(double position) => Math.Round(Math.Asin(Math.Clamp(position / radius, -1, 1)) / spacing);
        return (Index(across.Min), Index(across.Max), spacing);
    }
}

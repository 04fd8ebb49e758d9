namespace FastFade;

/// <summary>
/// The (I, Q) plane, for channels whose phase matters. An even grid covers all of it, and chords along y cover the disc.
/// The narrower coordinate is x, so that only the chords near its mean are needed.
/// </summary>
internal sealed class Plane : StateSpace
{
    private readonly Coordinate x, y;
    private readonly double radius;
    private readonly (double I, double Q) unitX = (1, 0), unitY = (0, 1);

    public Plane(FadeProblem problem, IqChannel channel, Scheme scheme)
    {
        var (i, q, startI, startQ) = (channel.InPhase, channel.Quadrature, problem.Start.InPhase, problem.Start.Quadrature);
        if (channel.IsIsotropic)
        {
            // Turning the line of sight onto Q leaves I symmetric, which halves the grid.
            double length = double.Hypot(i.Mean, q.Mean), sin = i.Mean / length, cos = q.Mean / length;
            (unitX, unitY) = ((cos, -sin), (sin, cos));
            (startI, startQ) = ((cos * startI) - (sin * startQ), (sin * startI) + (cos * startQ));
            (i, q) = (new(i.ReversionRate, 0, i.Volatility), new(q.ReversionRate, length, q.Volatility));
        }

        (x, y, radius) = (new(i, startI, problem, scheme), new(q, startQ, problem, scheme), problem.Threshold);
        (x, y, unitX, unitY) = x.Step.Deviation <= y.Step.Deviation ? (x, y, unitX, unitY) : (y, x, unitY, unitX);
        (x.Clearance, y.Clearance) = (HalfChord(y.Farthest), HalfChord(x.Farthest));
    }

    public override double Approach => Math.Max(x.Approach, y.Approach);

    public override ChainSize SizeAt(Resolution resolution)
    {
        var (across, along) = (x.At(resolution), y.At(resolution));
        double Count(Axis axis) => 1 + ((axis.Most - axis.Least) / resolution.Spacing(axis.Bump));
        double Band(Coordinate coordinate, Axis axis, double rush) => Math.Min(
            Count(axis),
            5 + (2 * Reach(resolution, coordinate.Hold, rush) * axis.Step.Deviation / resolution.Spacing(axis.Bump)));
        var (first, last, _) = ChordAngles(across, along, resolution);
        double length = Math.Max(0, Math.Min(radius, along.Most) - Math.Max(-radius, along.Least));
        double chords = Math.Max(0, last - first), disc = chords * resolution.GaussNodes(length, along.Bump, y.Slope);
        double bands = Band(x, across, 2) + Band(y, along, 2), widest = Band(x, across, Approach) + Band(y, along, Approach);

        // Chords trade with the even grid and with the half-way grid, in both directions.
        double near = chords * 5 * ((length / resolution.Spacing(along.Bump)) + Band(y, along, 2));
        double grid = Count(across) * Count(along);
        return new(
            (2 * grid) + disc + near + (2 * chords * Count(along)),
            disc,
            (6 * grid) + ((Count(across) + Count(along) + (2 * disc)) * (bands + widest)),
            (grid + (2 * disc) + (near / 2)) * bands);
    }

    public override (Chain Chain, Lattice Lattice) BuildWithLattice(Resolution resolution)
    {
        PlaneChain chain = Build(resolution);
        return (chain, new PlaneLattice(chain.Rulers.X, chain.Rulers.Y, unitX, unitY));
    }

    public override PlaneChain Build(Resolution resolution)
    {
        var (across, along) = (x.At(resolution), y.At(resolution));
        var (first, last, spacing) = ChordAngles(across, along, resolution);
        Nodes positions = new();
        List<Nodes> chords = [];
        for (double index = first; index < last; index++)
        {
            var (sin, cos) = Math.SinCos((index + 0.5) * spacing);
            double to = Math.Min(radius * cos, along.Most), from = along.IsFolded ? -to : Math.Max(-radius * cos, along.Least);
            if (from < to)
            {
                positions.Add(radius * sin, radius * cos * spacing);
                chords.Add(new());
                chords[^1].Cover(from, to, length => resolution.GaussNodes(length, along.Bump, y.Slope), least: along.Least);
            }
        }

        (double, double) Reaches(double rushX, double rushY) =>
            (Reach(resolution, x.Hold, rushX), Reach(resolution, y.Hold, rushY));
        return new PlaneChain(
            across,
            along,
            new(positions, [.. chords]),
            resolution,
            Reaches(2, 2),
            Reaches(Math.Max(2, x.Approach), Math.Max(2, y.Approach)));
    }

    /// <summary>
    /// Chord n lies at x = γ sin((n + ½)·Spacing). In that angle a chord's integral is smooth and periodic, so equal steps
    /// converge spectrally.
    /// </summary>
    private (double First, double Last, double Spacing) ChordAngles(Axis across, Axis along, Resolution resolution)
    {
        double bumps = radius / Math.Min(across.Bump, along.Bump), sharpness = (bumps * bumps) + (radius * (x.Slope + y.Slope));
        double spacing = Math.PI / 2 / Math.Ceiling((resolution.Nats / 10) + 0.5 + Math.Sqrt(resolution.Nats * sharpness / 8));
        double Index(double position) => Math.Round(Math.Asin(Math.Clamp(position / radius, -1, 1)) / spacing);
        return (Index(across.Least), Index(across.Most), spacing);
    }

    private double HalfChord(double offset) => offset < radius ? Math.Sqrt((radius - offset) * (radius + offset)) : 0;
}

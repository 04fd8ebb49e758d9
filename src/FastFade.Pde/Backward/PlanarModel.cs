using FastFade.Core.ClosedForms;
using FastFade.Core.Special;
using FastFade.Pde.Discs;

namespace FastFade.Pde.Backward;

/// <summary>(I, Q) itself, with no projection, for Rice, Hoyt and Beckmann.</summary>
internal sealed class PlanarModel : IBackwardModel
{
    /// <summary>
    /// Values vary around a ring about as exp(κ·cos φ), whose modes die away past a few times √κ. Each finer grid gets more of
    /// them, so that the grids' differences show their error too.
    /// </summary>
    private const double MinFrequency = 2, FrequencyPerRoot = 1.5, FrequencyPerOctave = 2;

    /// <summary>The stationary density is integrated on this many times the angles that the modes need.</summary>
    private const int AnglesOfLaw = 4;

    private readonly FadeProblem problem;
    private readonly Coordinate x, y;
    private readonly double concentration;

    /// <param name="problem">A continuous problem on the plane, with noise in both components.</param>
    public PlanarModel(FadeProblem problem)
    {
        this.problem = problem;

        // With a mean of 0 in y, values are even in the phase.
        DiscProblem disc = new(problem, Scheme.Exact);
        (x, y) = disc.Across!.Part.Mean == 0 ? (disc.Along, disc.Across) : (disc.Across, disc.Along);
        double pull = double.Hypot(x.Part.Mean * x.Precision, y.Part.Mean * y.Precision);
        double narrowest = Math.Min(x.Spread(problem.Horizon), y.Spread(problem.Horizon));
        double widest = Math.Max(x.Spread(problem.Horizon), y.Spread(problem.Horizon));
        double radius = problem.Threshold + widest;
        concentration = (radius * pull) + (radius * radius * ((1 / (narrowest * narrowest)) - (1 / (widest * widest))));
    }

    public bool DependsOnTime => false;

    public double Horizon => problem.Horizon;

    public double SetUpWork => 0;

    public Estimate? MeanFromOutage(CancellationToken cancellation) => MeanFadeTime.Of(problem, cancellation);

    public CellGrid GridAt(int fineness) => new EnvelopeGrid(problem, fineness);

    public (int Modes, int Band) ShapeAt(int fineness)
    {
        PhaseModes modes = ModesAt(fineness);
        return (modes.Count, modes.Count + modes.Reach);
    }

    /// <summary>About the highest frequency of the coarsest grid. The work grows as its square.</summary>
    public double Frequency => MinFrequency + (FrequencyPerRoot * Math.Sqrt(concentration));

    public IGenerator GeneratorAt(CellGrid grid, double time) =>
        new PlanarGenerator(grid, ModesAt(grid.Fineness), x.Part, y.Part);

    public double[] StartWeights(CellGrid grid)
    {
        PhaseModes modes = ModesAt(grid.Fineness);
        IEnumerable<double> ValuesAt(double angle) => Enumerable.Range(0, modes.Count).Select(mode => modes.Value(mode, angle));
        if (!problem.Start.IsStationary)
        {
            double[] atStart = [.. ValuesAt(Math.Atan2(y.Entry.Offset, x.Entry.Offset))];
            return [.. grid.StartWeights().SelectMany(weight => atStart.Select(value => weight * value))];
        }

        double[] weights = new double[grid.Count * modes.Count];
        int angles = AnglesOfLaw * modes.Angles;
        for (int n = 0; n < angles; n++)
        {
            double angle = Math.Tau * n / angles;
            var (sin, cos) = Math.SinCos(angle);
            double[] values = [.. ValuesAt(angle)];
            double Density(double r) => r * Math.Exp(x.LogWeight(r * cos) + y.LogWeight(r * sin));
            for (int ring = 0; ring < grid.Count; ring++)
            {
                double mass = GaussRule.Legendre(2).Integrate(Density, grid.Faces[ring], grid.Faces[ring + 1]);
                for (int mode = 0; mode < values.Length; mode++)
                {
                    weights[(ring * values.Length) + mode] += mass * values[mode];
                }
            }
        }

        double total = weights.Where((_, index) => index % modes.Count == 0).Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    private PhaseModes ModesAt(int fineness)
    {
        bool isEven = y.Part.Mean == 0;
        int highest = (int)Math.Ceiling(Frequency + (FrequencyPerOctave * Math.Log2(fineness)));
        return new(highest, isEven, hasHalfTurn: isEven && x.Part.Mean == 0);
    }
}

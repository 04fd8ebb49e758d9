using FastFade.Pde.Projections;

namespace FastFade.Pde.Backward;

/// <summary>The envelope by itself: a power that is Markov, or the projection of one that is not.</summary>
internal sealed class RadialModel(ProjectedPower power) : IBackwardModel
{
    /// <summary>What one row's coefficients cost: by a closed form, and by a quadrature.</summary>
    private const double CoefficientWork = 400, QuadratureWork = 5000;

    public bool DependsOnTime => power.DependsOnTime;

    public bool KeepsOutage => power.Kind == Projection.Exact;

    public double SetUpWork => power.NeedsQuadrature ? QuadratureWork : CoefficientWork;

    public (int Modes, int Band) ShapeAt(int fineness) => (1, 1);

    public IGenerator GeneratorAt(EnvelopeGrid grid, double time) =>
        new RadialGenerator(grid.Faces, grid.Centres, power.At(time));

    public double[] StartWeights(EnvelopeGrid grid) => grid.StartWeights();
}

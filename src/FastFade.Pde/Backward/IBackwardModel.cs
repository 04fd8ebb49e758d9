namespace FastFade.Pde.Backward;

/// <summary>A process for the backward equation, discretised as rings of equal envelope with Fourier modes in phase.</summary>
/// <remarks>
/// A ring's unknowns stand together, and its first mode is the constant. On a line, each cell is a ring with that one mode.
/// </remarks>
internal interface IBackwardModel
{
    bool DependsOnTime { get; }

    /// <summary>The window's length T.</summary>
    double Horizon { get; }

    /// <summary>What the coefficients of one row cost at each step of time, in rows of a tridiagonal solve.</summary>
    double SetUpWork { get; }

    /// <summary>E[Z] from the integral of the outage, which is far more accurate than the curve's. Null if unknown.</summary>
    Estimate? MeanFromOutage(CancellationToken cancellation);

    CellGrid GridAt(int fineness);

    /// <summary>The modes of a ring, and the diagonals of the matrix to either side of the main one.</summary>
    (int Modes, int Band) ShapeAt(int fineness);

    IGenerator GeneratorAt(CellGrid grid, double time);

    /// <summary>The weights that turn all the unknowns into the value from the problem's start.</summary>
    double[] StartWeights(CellGrid grid);
}

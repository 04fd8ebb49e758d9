namespace FastFade.Pde.Exact;

/// <summary>An estimate of a chain's size. The fields are doubles because a refused chain can be of any size.</summary>
/// <param name="Rows">The rows of values and scratch that each thread needs.</param>
/// <param name="DiscRows">The nodes in the disc.</param>
/// <param name="Weights">The matrix entries that are stored.</param>
/// <param name="Products">The multiply-adds of one step, for one count.</param>
internal readonly record struct ChainSize(double Rows, double DiscRows, double Weights, double Products)
{
    /// <summary>A matrix entry takes as long to compute as this many multiply-adds.</summary>
    private const double WorkPerWeight = 2000;

    /// <summary>The multiply-adds to build the chain and run a plan on it.</summary>
    public double Work(ICountPlan plan) => Work(plan.BlockSteps);

    /// <summary>The same for some steps, each on one block of counts.</summary>
    public double Work(double blockSteps) => (Products * CountRow.Width * blockSteps) + (Weights * WorkPerWeight);
}

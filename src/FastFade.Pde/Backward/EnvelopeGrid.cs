using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Pde.Lattices;

namespace FastFade.Pde.Backward;

/// <summary>
/// Cells in the envelope, with a face at the threshold. They are even in ξ, where X = γ + c·sinh ξ: finest at the
/// threshold, and growing away from it. Every fineness has the same map, which lets results be extrapolated.
/// </summary>
internal sealed class EnvelopeGrid
{
    /// <summary>The top face reflects, and lies this many deviations beyond the farthest mean.</summary>
    private const double Margin = 6;

    /// <summary>
    /// The points of the polynomial that gives the value at a fixed start. Each side has at least as many cells.
    /// </summary>
    private const int Stencil = 6;

    /// <summary>Finer cells, as a share of the threshold, would be lost in its rounding.</summary>
    private const double LeastScale = 1e-9;

    /// <summary>The widest cell in ξ at a fineness of 1. Neighbouring cells then differ in width by at most 22%.</summary>
    private const double WidestCell = 0.2;

    /// <summary>The mean power has at most one turn in the window, so a few times find its largest value well enough.</summary>
    private const int MeanPowerIntervals = 8;

    private readonly FadeProblem problem;
    private readonly double scale, spacing;

    /// <summary>Describes the grid of a fineness, which is at least 2. It allocates nothing.</summary>
    public EnvelopeGrid(FadeProblem problem, int fineness)
    {
        this.problem = problem;
        Fineness = fineness;
        var (farthest, spread, movement) = Measure(problem);
        double threshold = problem.Threshold;
        double journey = problem.Start.IsStationary ? 0 : Math.Abs(farthest - threshold);
        Require.That(
            movement + Math.Abs(Math.Sqrt(problem.Start.Power ?? 0) - threshold) > LeastScale * threshold,
            "start",
            "The channel starts on the threshold and moves too little for the backward equation. Give a number of steps.");
        scale = Math.Clamp((2 * movement) + journey, LeastScale * threshold, 2 * threshold);
        double inside = Math.Asinh(threshold / scale);
        int cells = (int)Math.Max(Stencil / 2, Math.Ceiling(inside / WidestCell));
        double outside = Math.Asinh((Math.Max(0, farthest - threshold) + (Margin * spread)) / scale);
        spacing = inside / cells / fineness;
        Inside = cells * fineness;
        Count = Inside + ((int)Math.Max(Stencil / 2, Math.Ceiling(outside / inside * cells)) * fineness);
    }

    public int Fineness { get; }

    public int Count { get; }

    /// <summary>The cells below the threshold, which come first.</summary>
    public int Inside { get; }

    /// <summary>The cells' centres, for interpolation.</summary>
    public RadialLattice Lattice => new(new(-Inside * spacing, spacing, Count, IsMirrored: true), (problem.Threshold, scale));

    public double[] Faces => field ??= [.. Enumerable.Range(0, Count + 1).Select(Face)];

    public double[] Centres => field ??= [.. Enumerable.Range(0, Count).Select(Centre)];

    /// <summary>The face below a cell.</summary>
    public double Face(int cell) => cell == 0 ? 0 : At(cell);

    public double Centre(int cell) => At(cell + 0.5);

    /// <summary>The weights that turn a value in each cell into the value from the problem's start.</summary>
    public double[] StartWeights()
    {
        double[] weights = new double[Count];
        if (problem.Start.Power is not { } power)
        {
            // The density may have a branch point at 0, so the first cell takes its mass from the distribution function.
            EnvelopeLaw law = problem.Channel.StationaryLaw;
            for (int cell = 0; cell < Count; cell++)
            {
                weights[cell] =
                    cell == 0 ? law.Outage(Face(1)) : GaussRule.Legendre(2).Integrate(law.Density, Face(cell), Face(cell + 1));
            }

            double total = weights.Sum();
            return Array.ConvertAll(weights, weight => weight / total);
        }

        // Values are smooth on each side of the threshold and not across it.
        double position = Inside - 0.5 + (Math.Asinh((Math.Sqrt(power) - problem.Threshold) / scale) / spacing);
        var (least, most) = problem.StartsFaded == true ? (0, Inside) : (Inside, Count);
        int first = Math.Clamp((int)Math.Floor(position) + 1 - (Stencil / 2), least, most - Stencil);
        for (int cell = first; cell < first + Stencil; cell++)
        {
            weights[cell] = Enumerable.Range(first, Stencil).Where(other => other != cell)
                .Aggregate(1.0, (product, other) => product * (position - other) / (cell - other));
        }

        return weights;
    }

    /// <summary>
    /// A bound on the mean envelope, the widest component's deviation, and how far its noise moves it in the window.
    /// </summary>
    private static (double Farthest, double Spread, double Movement) Measure(FadeProblem problem)
    {
        double horizon = problem.Horizon;
        MarkovDynamics dynamics = problem.Channel.Markov;
        double MeanPowerAt(int n) => problem.Channel.LawAt(horizon * n / MeanPowerIntervals, problem.Start).MeanPower;
        double farthest = Math.Sqrt(Enumerable.Range(0, MeanPowerIntervals + 1).Max(MeanPowerAt));
        double spread = dynamics.Entries(problem.Start)
            .Zip(dynamics.Parts, (entry, part) => entry.Then(part.Transition(horizon)).Deviation).Max();
        double movement = Math.Sqrt(dynamics.Parts.Max(part => part.VarianceAt(horizon)));
        return (farthest, spread, movement);
    }

    private double At(double position) => problem.Threshold + (scale * Math.Sinh((position - Inside) * spacing));
}

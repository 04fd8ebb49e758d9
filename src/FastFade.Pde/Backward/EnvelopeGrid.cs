using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Pde.Discs;
using FastFade.Pde.Lattices;

namespace FastFade.Pde.Backward;

/// <summary>Cells in the envelope X = γ + c·sinh ξ, evenly spaced in ξ, and so finest at the threshold γ.</summary>
internal sealed class EnvelopeGrid : CellGrid
{
    /// <summary>The top face reflects, and lies this many deviations beyond the farthest mean.</summary>
    private const double Margin = 6;

    /// <summary>Finer cells, as a share of the threshold, would be lost in its rounding.</summary>
    private const double MinScale = 1e-9;

    /// <summary>The mean power has at most one extremum in the window, so a few times give its maximum well enough.</summary>
    private const int MeanPowerIntervals = 8;

    private readonly FadeProblem problem;
    private readonly double scale, spacing;

    /// <summary>Describes the grid of a fineness, which is at least 2. It allocates nothing.</summary>
    public EnvelopeGrid(FadeProblem problem, int fineness)
        : base(fineness)
    {
        this.problem = problem;
        Require.That(
            BackwardEquation.Spans(problem.Channel.Markov, problem.Horizon),
            "horizon",
            $"The rate times the horizon must be at most {Require.Show(DiscProblem.LongestWindow)}, and at most "
            + $"{Require.Show(BackwardEquation.LongestWindow, 1)} with a projection or where a component has next to no noise. "
            + "In so long a window the fade time hardly varies, and its moments describe it.");
        var (farthest, spread, movement) = Measure(problem);
        double threshold = problem.Threshold;
        double journey = problem.Start.IsStationary ? 0 : Math.Abs(farthest - threshold);
        Require.That(
            movement + Math.Abs(Math.Sqrt(problem.Start.Power ?? 0) - threshold) > MinScale * threshold,
            "start",
            "The channel starts on the threshold and moves too little for the backward equation. Give a number of steps.");
        scale = Math.Clamp((2 * movement) + journey, MinScale * threshold, 2 * threshold);
        double inside = Math.Asinh(threshold / scale);
        int cells = (int)Math.Max(Stencil / 2, Math.Ceiling(inside / WidestCell));
        double outside = Math.Asinh((Math.Max(0, farthest - threshold) + (Margin * spread)) / scale);
        spacing = inside / cells / fineness;
        Inside = cells * fineness;
        Count = Inside + ((int)Math.Max(Stencil / 2, Math.Ceiling(outside / inside * cells)) * fineness);
    }

    /// <summary>The cells' centres, for interpolation.</summary>
    public RadialLattice Lattice => new(new(-Inside * spacing, spacing, Count, IsMirrored: true), (problem.Threshold, scale));

    public override double Face(int cell) => cell == 0 ? 0 : At(cell);

    public override double Centre(int cell) => At(cell + 0.5);

    public override double[] StartWeights()
    {
        if (problem.Start.Power is { } power)
        {
            double position = Inside - 0.5 + (Math.Asinh((Math.Sqrt(power) - problem.Threshold) / scale) / spacing);
            return WeightsAt(position, problem.StartsFaded == true);
        }

        // The density may have a branch point at 0, so the first cell takes its mass from the distribution function.
        EnvelopeLaw law = problem.Channel.StationaryLaw;
        double[] weights = new double[Count];
        for (int cell = 0; cell < Count; cell++)
        {
            weights[cell] =
                cell == 0 ? law.Outage(Face(1)) : GaussRule.Legendre(2).Integrate(law.Density, Face(cell), Face(cell + 1));
        }

        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>A bound on the mean envelope, the largest deviation of a component, and the part due to noise alone.</summary>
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

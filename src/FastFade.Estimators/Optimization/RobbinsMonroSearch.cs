using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.ClosedForms;
using FastFade.Core.Problems;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Gradients;

namespace FastFade.Estimators.Optimization;

/// <summary>
/// Algorithm 1 of Delgado-Vences (2026) with the unbiased gradient: projected Robbins–Monro steps, averaged over their
/// later half (Polyak and Juditsky, 1992).
/// </summary>
/// <remarks>
/// Steps are scaled to be about Newton's. That scale, and the slope that multiplies the residual of a target, come from the
/// iterations before. So they are independent of this iteration's noise, and the steps average to 0 at the solution.
/// </remarks>
internal sealed class RobbinsMonroSearch(FadeProblem problem, DesignOptions options, ProgressMeter meter)
{
    /// <summary>The relative error of each parameter: a hundredth of a dB in a power.</summary>
    private const double DefaultError = 0.002;

    /// <summary>The longest step, as a share of the parameter's size.</summary>
    private const double LongestStep = 0.3;

    /// <summary>Batches start at this size, and double after each stage.</summary>
    private const int FirstBatch = 2048, Stage = 40, MaxIterations = 20 * Stage;

    /// <summary>Step n has the factor (1 + n / delay)^−exponent. Averaging is efficient for any exponent from ½ to 1.</summary>
    private const double FactorDelay = 8, FactorExponent = 0.6;

    /// <summary>
    /// The weight of a new slope in the running one: large while the point still moves, and small once it settles.
    /// </summary>
    private const double EarlySlopeWeight = 0.5, LateSlopeWeight = 0.1;

    /// <summary>The search is judged at every so many iterations, so that its history splits into equal quarters.</summary>
    private const int Quarters = 4;

    /// <summary>
    /// A target is missed by more than noise beyond this many standard errors. It is judged many times, hence so many.
    /// </summary>
    private const double ClearResidual = 6;

    /// <summary>A residual that keeps this share of itself from one quarter to the next has stopped shrinking.</summary>
    private const double Stalled = 0.98;

    private readonly DesignSpace space = new(problem, options);
    private readonly List<Iterate> history = [];

    /// <summary>Each iteration's move over its Robbins–Monro factor: its estimate of the way to the solution.</summary>
    private readonly List<double[]> moves = [];

    private long paths;

    public Design Run(GradientMethod method)
    {
        // The effort is the whole optimisation's, so a single gradient has none.
        GradientOptions gradient = options.SharedWith(new GradientOptions { Method = method, Parameters = options.Parameters });
        bool samples = method == GradientMethod.Malliavin;
        long budget = samples ? (options with { RelativeError = DefaultError }).PathBudget(problem.Window) : long.MaxValue;
        ProgressMeter quiet = new(null, meter.Cancellation);
        double[] values = space.First;
        double[]? slopes = null;
        DesignOutcome? outcome = null;
        while (outcome is null)
        {
            FadeProblem here = space.At(values);
            GradientOptions batch = gradient with { Paths = samples ? NextBatch(budget) : null, RelativeError = null };
            Gradient found = GradientMethods.Run(new(here, batch) { FirstPath = paths }, quiet);
            paths += found.Paths;
            history.Add(new(values, found.Value));

            double[] fresh = [.. space.Parameters.Select(parameter => found.Derivative(parameter).Value)];
            slopes ??= fresh;
            values = Step(here, values, found.Value.Value, fresh, samples ? slopes : fresh);
            double weight = history.Count < Stage / 2 ? EarlySlopeWeight : LateSlopeWeight;
            slopes = [.. slopes.Zip(fresh, (before, now) => double.Lerp(before, now, weight))];

            bool isSpent = paths >= budget || history.Count == MaxIterations;
            outcome = Verdict(here) ?? (isSpent ? DesignOutcome.Unfinished : null);
            meter.Report((double)history.Count / MaxIterations);
        }

        return Result(options with { Method = method }, outcome.Value);
    }

    private static RunningMoments MomentsOf(IEnumerable<double> values)
    {
        RunningMoments moments = default;
        moments.Add(values.ToArray());
        return moments;
    }

    /// <summary>The stage's batch, cut down so that the budget lasts for a stage and is not passed.</summary>
    private long NextBatch(long budget)
    {
        long ofStage = (long)FirstBatch << (history.Count / Stage);
        long affordable = Math.Max(2, budget / Stage);
        return Math.Min(Math.Min(ofStage, affordable), budget - paths);
    }

    private double[] Step(FadeProblem here, double[] values, double mean, double[] fresh, double[] slopes)
    {
        double[] scales = [.. space.Parameters.Select(parameter => here.Scale(parameter))];
        double[] newton = options.Costs is { } costs
            ? [.. costs.Select((cost, n) => -(fresh[n] + cost) / Math.Max(double.Epsilon, Math.Abs(slopes[n]) + Math.Abs(cost)))]
            : TowardsTarget(values, mean - options.TargetMean.GetValueOrDefault(), slopes, scales);
        double factor = Math.Pow(1 + ((history.Count - 1) / FactorDelay), -FactorExponent);
        double Moved(double value, int n) =>
            space.Project(n, value + (factor * scales[n] * Math.Clamp(newton[n], -LongestStep, LongestStep)));
        double[] next = [.. values.Select(Moved)];
        moves.Add([.. next.Zip(values, (to, from) => (to - from) / factor)]);
        return next;
    }

    /// <summary>The shortest step, in units of the scales, that would cancel a miss of the target.</summary>
    private double[] TowardsTarget(double[] values, double residual, double[] slopes, double[] scales)
    {
        // A parameter that its bound holds back leaves its share of the step to the others.
        double FreeSlope(double slope, int n)
        {
            double boundAhead = residual * slope > 0 ? space.Bounds[n].Min : space.Bounds[n].Max;
            return values[n] == boundAhead ? 0 : slope * scales[n];
        }

        double[] free = [.. slopes.Select(FreeSlope)];
        double squared = free.Sum(slope => slope * slope);
        return [.. free.Select(slope => squared > 0 ? -residual * slope / squared : 0)];
    }

    /// <summary>The average of a parameter. Its error covers the steps' noise, and any way that they still have to go.</summary>
    private Estimate Average(int index)
    {
        int first = history.Count / 2;
        int middle = (first + history.Count) / 2;
        double Mean(int from, int to) => history[from..Math.Max(to, from + 1)].Average(iterate => iterate.Values[index]);
        RunningMoments move = MomentsOf(moves[first..].Select(each => each[index]));
        double drift = (Mean(middle, history.Count) - Mean(first, middle)) / 2;
        return Estimate.Around(
            space.Project(index, Mean(first, history.Count)), double.Hypot(double.Hypot(move.StandardError, move.Mean), drift));
    }

    private DesignOutcome? Verdict(FadeProblem here)
    {
        if (history.Count < Stage || history.Count % Quarters != 0)
        {
            return null;
        }

        double target = options.TargetMean ?? 0;
        double tolerance = options.RelativeError ?? DefaultError;
        RunningMoments Residual(int from, int to) => MomentsOf(history[from..to].Select(iterate => iterate.Mean.Value - target));
        int quarter = history.Count / Quarters;
        RunningMoments early = Residual(2 * quarter, 3 * quarter);
        RunningMoments late = Residual(3 * quarter, history.Count);
        if (history[^Stage..].All(iterate => iterate.Mean.Value == 0))
        {
            // No path has faded lately, so nothing is known yet. Larger batches may see a fade.
            return null;
        }

        if (options.TargetMean is not null && Math.Abs(late.Mean) > (ClearResidual * late.StandardError) + (tolerance * target))
        {
            return Math.Abs(late.Mean) > Stalled * Math.Abs(early.Mean) && early.Mean * late.Mean > 0
                ? DesignOutcome.Unreachable
                : null;
        }

        return Enumerable.Range(0, space.Count).All(n => Average(n).Error <= tolerance * here.Scale(space.Parameters[n]))
            ? DesignOutcome.Found
            : null;
    }

    private Design Result(DesignOptions used, DesignOutcome outcome)
    {
        Estimate[] values = [.. Enumerable.Range(0, space.Count).Select(Average)];
        FadeProblem final = space.At(values.Select(value => value.Value));
        for (int n = 0; n < values.Length && outcome == DesignOutcome.Unfinished; n++)
        {
            // A search that never moved has learned nothing, however steady it looks.
            if (moves.All(move => move[n] == 0))
            {
                values[n] = Estimate.Around(values[n].Value, final.Scale(space.Parameters[n]));
            }
        }

        Estimate mean = MeanFadeTime.Of(final, meter.Cancellation);
        bool IsHeld(int n) => history[(history.Count / 2)..].Count(
            at => at.Values[n] == space.Bounds[n].Min || at.Values[n] == space.Bounds[n].Max)
            > history.Count / Quarters;
        string[] held = [.. Enumerable.Range(0, space.Count).Where(IsHeld).Select(n => space.Parameters[n].Word())];
        return new(used, final, values, history)
        {
            Outcome = outcome == DesignOutcome.Found && held.Length > 0 ? DesignOutcome.OnBound : outcome,
            Mean = mean,
            Paths = paths,
            Converged = outcome == DesignOutcome.Found,
            Warnings =
            [
                .. Warning.When(
                    held.Length > 0,
                    $"The search ended on a bound of {string.Join(" and ", held)}."
                    + (options.Bounds is null ? " Give bounds to go further than a factor of 100." : "")),
                .. Warning.When(
                    outcome == DesignOutcome.Unreachable,
                    "The target cannot be reached from this start within the bounds. "
                    + $"The search ended at a mean of {Require.Show(mean.Value, 4)}."),
                .. Warning.When(
                    outcome == DesignOutcome.Unfinished,
                    "The search had not settled when its effort ran out. Allow more paths, or use the exact method."),
            ],
        };
    }
}

namespace FastFade;

/// <summary>
/// Algorithm 1 of Delgado-Vences (2026) with the unbiased gradient: projected Robbins–Monro steps, averaged over their
/// later half (Polyak and Juditsky, 1992).
/// </summary>
/// <remarks>
/// Steps are scaled to be about Newton's. That scale, and the slope that a target's miss is multiplied by, come from the
/// iterations before. So they are independent of this iteration's noise, and the steps average to 0 at the solution.
/// </remarks>
internal sealed class Descent(FadeProblem problem, DesignOptions options, ProgressMeter meter)
{
    private const double DefaultError = 0.002;

    /// <summary>The longest step, as a share of the parameter's size.</summary>
    private const double LongestStep = 0.3;

    /// <summary>Batches start at this size, and double after each stage.</summary>
    private const int FirstBatch = 2048, Stage = 40, MostIterations = 20 * Stage;

    private readonly DesignSpace space = new(problem, options);
    private readonly List<Iterate> history = [];

    /// <summary>Each iteration's move over its Robbins–Monro factor: its estimate of the way to the solution.</summary>
    private readonly List<double[]> moves = [];

    private long paths;

    public Design Run()
    {
        options.RequireTrueLaw();
        Require.That(
            options.Method != GradientMethod.Difference, nameof(options.Method), "Use Malliavin weights or the exact method.");
        bool samples = options.Method == GradientMethod.Malliavin
            || (options.Method == GradientMethod.Auto && options.Paths is not null
                && problem is { Channel: IqChannel, Steps: not null });
        GradientOptions gradient = new()
        {
            Method = samples ? GradientMethod.Malliavin : GradientMethod.Exact,
            Parameters = space.Parameters,
            Seed = options.Seed,
            Backend = options.Backend,
            Threads = options.Threads,
        };
        long budget = samples ? (options with { RelativeError = DefaultError }).PathBudget(problem) : long.MaxValue;
        double[] values = space.First;
        double[]? slopes = null;
        DesignOutcome? outcome = null;
        while (outcome is null)
        {
            FadeProblem here = space.At(values);
            long batch =
                Math.Min(Math.Min((long)FirstBatch << (history.Count / Stage), Math.Max(2, budget / Stage)), budget - paths);
            ProgressMeter quiet = new(null, meter.Cancellation);
            Gradient found = samples
                ? SampledGradient.OfMean(here, gradient with { Paths = batch }, quiet, firstPath: paths)
                : ExactGradient.OfMean(here, gradient, quiet);
            paths += found.Paths;
            history.Add(new(values, found.Value));
            double[] fresh = [.. space.Parameters.Select(parameter => found.Derivative(parameter).Value)];
            values = Step(here, values, found.Value.Value, fresh, samples ? slopes ?? fresh : fresh);
            slopes =
                [.. fresh.Zip(slopes ?? fresh, (now, before) => double.Lerp(before, now, history.Count < Stage / 2 ? 0.5 : 0.1))];
            outcome = Verdict(here) ?? (paths >= budget || history.Count == MostIterations ? DesignOutcome.Unfinished : null);
            meter.Report((double)history.Count / MostIterations);
        }

        return Result(options with { Method = gradient.Method }, outcome.Value);
    }

    private static RunningMoments MomentsOf(IEnumerable<double> values)
    {
        RunningMoments moments = default;
        moments.Add(values.ToArray());
        return moments;
    }

    private double[] Step(FadeProblem here, double[] values, double mean, double[] fresh, double[] slopes)
    {
        double[] scales = [.. space.Parameters.Select(parameter => here.Scale(parameter))];
        double[] newton;
        if (options.Costs is { } costs)
        {
            newton = [.. costs.Select((cost, n) =>
                -(fresh[n] + cost) / Math.Max(double.Epsilon, Math.Abs(slopes[n]) + Math.Abs(cost)))];
        }
        else
        {
            // A parameter that its bound holds back leaves its share of the step to the others.
            double miss = mean - options.TargetMean.GetValueOrDefault();
            double[] free = [.. slopes.Select((slope, n) =>
                values[n] == (miss * slope > 0 ? space.Bounds[n].Least : space.Bounds[n].Most) ? 0 : slope * scales[n])];
            double squared = free.Sum(slope => slope * slope);
            newton = [.. free.Select(slope => squared > 0 ? -miss * slope / squared : 0)];
        }

        double factor = Math.Pow(1 + ((history.Count - 1) / 8.0), -0.6);
        double[] next = [.. values.Select((value, n) =>
            space.Project(n, value + (factor * scales[n] * Math.Clamp(newton[n], -LongestStep, LongestStep))))];
        moves.Add([.. next.Zip(values, (to, from) => (to - from) / factor)]);
        return next;
    }

    /// <summary>The average of a parameter. Its error covers the steps' noise, and any way that they still have to go.</summary>
    private Estimate Average(int index)
    {
        int first = history.Count / 2, middle = (first + history.Count) / 2;
        double Mean(int from, int to) => history[from..Math.Max(to, from + 1)].Average(iterate => iterate.Values[index]);
        RunningMoments move = MomentsOf(moves[first..].Select(each => each[index]));
        double drift = (Mean(middle, history.Count) - Mean(first, middle)) / 2;
        return Estimate.Around(
            space.Project(index, Mean(first, history.Count)), double.Hypot(double.Hypot(move.StandardError, move.Mean), drift));
    }

    private DesignOutcome? Verdict(FadeProblem here)
    {
        if (history.Count < Stage || history.Count % 4 != 0)
        {
            return null;
        }

        double target = options.TargetMean ?? 0, tolerance = options.RelativeError ?? DefaultError;
        RunningMoments Miss(int from, int to) => MomentsOf(history[from..to].Select(iterate => iterate.Mean.Value - target));
        var (early, late) = (Miss(history.Count / 2, 3 * history.Count / 4), Miss(3 * history.Count / 4, history.Count));
        if (history[^Stage..].All(iterate => iterate.Mean.Value == 0))
        {
            // No path has faded lately, so nothing is known yet. Larger batches may see a fade.
            return null;
        }

        if (options.TargetMean is not null && Math.Abs(late.Mean) > (6 * late.StandardError) + (tolerance * target))
        {
            return Math.Abs(late.Mean) > 0.98 * Math.Abs(early.Mean) && early.Mean * late.Mean > 0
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
            values[n] =
                moves.All(move => move[n] == 0) ? Estimate.Around(values[n].Value, final.Scale(space.Parameters[n])) : values[n];
        }

        Estimate mean = MeanFadeTime.Of(final, meter.Cancellation);
        bool IsHeld(int n) => history[(history.Count / 2)..].Count(
            at => at.Values[n] == space.Bounds[n].Least || at.Values[n] == space.Bounds[n].Most)
            > history.Count / 4;
        string[] held = [.. Enumerable.Range(0, space.Count).Where(IsHeld).Select(n => space.Parameters[n].Word())];
        return new(used, final, values, history)
        {
            Outcome = outcome == DesignOutcome.Found && held.Length > 0 ? DesignOutcome.OnBound : outcome,
            Mean = mean,
            Paths = paths,
            Converged = outcome == DesignOutcome.Found,
            Warnings =
            [
                .. Cautions.When(
                    held.Length > 0,
                    $"The search ended on a bound of {string.Join(" and ", held)}."
                    + (options.Bounds is null ? " Give bounds to go further than a factor of 100." : "")),
                .. Cautions.When(
                    outcome == DesignOutcome.Unreachable,
                    "The target cannot be reached from this start within the bounds. "
                    + $"The search ended at a mean of {Require.Show(mean.Value, 4)}."),
                .. Cautions.When(
                    outcome == DesignOutcome.Unfinished,
                    "The search had not settled when its effort ran out. Allow more paths, or use the exact method."),
            ],
        };
    }
}

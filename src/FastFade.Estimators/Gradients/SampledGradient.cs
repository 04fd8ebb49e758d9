namespace FastFade;

/// <summary>Gradients by simulation. Each sampler gives the quantity and then its derivatives, for each path or island.</summary>
internal static class SampledGradient
{
    private const int DifferencePaths = 256, IslandPaths = 256;

    private const double DefaultStep = 0.05;

    /// <summary>An error is trusted where the estimate rests on at least this many effective paths or islands.</summary>
    private const double LeastEffective = 25;

    public static Gradient OfMean(FadeProblem problem, GradientOptions options, ProgressMeter meter, long firstPath = 0)
    {
        var (directions, laws) = (Directions(problem, options), MeanWeights.Laws(problem));
        MeanSampling sampling = new(
            1 + directions.Length, MeanWeights.Paths, () =>
                new MeanWeights(problem, laws, directions, options).Run, options.Threads, meter);
        return Run(problem, options, sampling, options.PathBudget(problem), 1, problem.Horizon, firstPath);
    }

    public static Gradient OfTail(FadeProblem problem, double fadeTime, GradientOptions options, ProgressMeter meter)
    {
        double[][] directions = Directions(problem, options);
        RareEvent rare = new(problem, problem.SamplesToExceed(fadeTime), Stepper.For(problem, Scheme.Exact), options);
        var control = GuidedControl.ForIslands(rare, meter.Cancellation);
        Require.That(
            control.CanHitDisc,
            nameof(options.Method),
            "The threshold is too deep for guided paths to hit in this channel. Use the exact method.");
        long budget = new TailOptions { Paths = options.Paths, RelativeError = options.RelativeError }.PathBudget(problem);

        // Estimates are kept relative to a first island's, so that their squares do not underflow.
        double logUnit = new Island(rare, control, IslandPaths)
            .LogEstimate(0, meter.Cancellation) is var log && double.IsFinite(log) ? log : 0;
        MeanSampling.Batch NewWorkspace()
        {
            PathWeights weights = new(rare, IslandPaths);
            Island island = new(rare, control, IslandPaths, weights);
            return (firstPath, _, moments) =>
            {
                double estimate = Math.Exp(island.LogEstimate(firstPath / IslandPaths, meter.Cancellation) - logUnit);
                moments[0].Add(estimate);
                for (int n = 0; n < directions.Length; n++)
                {
                    RunningMoments paths = default;
                    paths.Add(weights.Sums.Along(directions[n], estimate, IslandPaths));
                    moments[n + 1].Add(paths.Mean);
                }
            };
        }

        MeanSampling sampling = new(1 + directions.Length, IslandPaths, NewWorkspace, options.Threads, meter);
        return Run(problem, options, sampling, Math.Max(1, budget / IslandPaths) * IslandPaths, Math.Exp(logUnit), most: 1);
    }

    /// <summary>Central differences of the fade time, or of whether it exceeds <paramref name="fadeTime"/>.</summary>
    public static Gradient ByDifferences(FadeProblem problem, double? fadeTime, GradientOptions options, ProgressMeter meter)
    {
        int? count = fadeTime is { } w ? problem.SamplesToExceed(w) : null;
        var centre = Stepper.For(problem, Scheme.Exact);
        (Stepper Up, Stepper Down, double Gap)[] pairs =
            [.. options.Parameters!.Select(parameter => Pair(problem, parameter, options.Step))];
        MeanSampling.Batch NewWorkspace()
        {
            PathBlock block = new(DifferencePaths, options.Backend);
            double[] values = new double[DifferencePaths];
            return (firstPath, paths, moments) =>
            {
                void Add(Stepper stepper, double factor)
                {
                    block.Reset(options.Seed, firstPath, paths);
                    stepper.Enter(block);
                    stepper.CountFades(block, problem.Samples - 1);
                    Span<double> faded = block.Faded.Span;
                    for (int n = 0; n < paths; n++)
                    {
                        values[n] += factor * (count is null ? faded[n] * problem.SamplePeriod : faded[n] >= count ? 1 : 0);
                    }
                }

                for (int n = 0; n < moments.Length; n++)
                {
                    Array.Clear(values);
                    Add(n == 0 ? centre : pairs[n - 1].Up, n == 0 ? 1 : 1 / pairs[n - 1].Gap);
                    if (n > 0)
                    {
                        Add(pairs[n - 1].Down, -1 / pairs[n - 1].Gap);
                    }

                    moments[n].Add(values.AsSpan(0, paths));
                }
            };
        }

        MeanSampling sampling = new(1 + pairs.Length, DifferencePaths, NewWorkspace, options.Threads, meter);
        return Run(problem, options, sampling, options.PathBudget(problem), 1, count is null ? problem.Horizon : 1);
    }

    private static (Stepper Up, Stepper Down, double Gap) Pair(FadeProblem problem, Parameter parameter, double? given)
    {
        double step = given ?? (DefaultStep * problem.Scale(parameter)), value = problem.Get(parameter);
        var (up, down) = (problem.TryWith(parameter, value + step), problem.TryWith(parameter, value - step));
        Require.That(
            up is not null && down is not null && value + step > value - step,
            nameof(GradientOptions.Step),
            $"A step of {Require.Show(step)} each way must change {parameter.Word()} from {Require.Show(value)}, "
            + "and keep it in range.");
        return (Stepper.For(up!, Scheme.Exact), Stepper.For(down!, Scheme.Exact), value + step - (value - step));
    }

    private static double[][] Directions(FadeProblem problem, GradientOptions options)
    {
        Require.That(
            problem.Channel is IqChannel,
            nameof(options.Method),
            "Malliavin weights need I and Q, which Nakagami lacks. Use the exact method.");
        double[][] directions = [.. options.Parameters!.Select(parameter => problem.Direction(parameter))];
        Require.That(
            directions.All(direction => direction.All(double.IsFinite)),
            nameof(options.Method),
            "A K-factor of 0 has no Malliavin weight. Use the exact method.");
        return directions;
    }

    private static Gradient Run(
        FadeProblem problem,
        GradientOptions options,
        MeanSampling sampling,
        long budget,
        double unit,
        double most,
        long firstPath = 0)
    {
        Estimate Plain(RunningMoments moments) => Estimate.Around(moments.Mean * unit, moments.StandardError * unit);
        bool isAccurate = sampling.Run(
            budget, options.RelativeError, moments =>
                GradientRun.RelativeError(problem, options, moments.Skip(1).Select(Plain)), firstPath);
        RunningMoments quantity = sampling.Moments[0];
        double spread = quantity.StandardError / quantity.Mean;

        // Weights that cancel leave their rounding. Adding two errors bounds their ratio's, whatever their correlation.
        (Estimate, Estimate) Both(RunningMoments moments, Parameter parameter)
        {
            double error = moments.StandardError + (1e-13 * quantity.Mean / problem.Scale(parameter));
            return (
                Estimate.Around(moments.Mean * unit, error * unit),
                Estimate.Around(moments.Mean / quantity.Mean, (error + (Math.Abs(moments.Mean) * spread)) / quantity.Mean));
        }

        bool isSound = quantity.Count > 1 && 1 / ((1.0 / quantity.Count) + (spread * spread)) >= LeastEffective
            && (options.Method != GradientMethod.Difference || sampling.Moments.Skip(1).All(moments => moments.Variance > 0));
        return new(
            options,
            Estimate.Within(quantity.Mean * unit, quantity.StandardError * unit, most),
            sampling.Moments.Skip(1).Zip(options.Parameters!, Both))
        {
            Paths = sampling.Paths,
            Converged = isAccurate && isSound,
            Warnings =
            [
                .. Cautions.When(
                    !isSound, "Too few paths were affected to rely on this result. Allow more, or use the exact method."),
                .. Cautions.OutOfPaths(isAccurate, options, sampling.Paths),
            ],
        };
    }
}

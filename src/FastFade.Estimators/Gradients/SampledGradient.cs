using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Problems;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Gradients.Malliavin;
using FastFade.Estimators.RareEvents.Controls;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Samplers;
using FastFade.Estimators.Reporting;
using FastFade.Estimators.Simulation;
using FastFade.Simd.Paths;

namespace FastFade.Estimators.Gradients;

/// <summary>Gradients by simulation. Each sampler gives the quantity and then its derivatives, for each path or island.</summary>
internal static class SampledGradient
{
    /// <summary>Blocks that stay in the first-level cache.</summary>
    private const int DifferencePaths = 256, IslandPaths = 256;

    /// <summary>As a share of a parameter's scale. A shorter step changes too few paths, and a longer one has a bias.</summary>
    private const double DefaultStep = 0.05;

    /// <summary>The relative rounding that is left where a path's weights cancel.</summary>
    private const double WeightRounding = 1e-13;

    /// <summary>An error is trusted where the estimate rests on at least this many effective paths or islands.</summary>
    private const double MinEffective = 25;

    public static Gradient OfMean(
        FadeProblem problem, ChainRule chainRule, GradientOptions options, long firstPath, ProgressMeter meter)
    {
        var laws = MeanWeights.Laws(problem, chainRule.Pair);
        MeanSampling.Batch NewWorkspace() => new MeanWeights(problem, chainRule, laws, options).Run;
        MeanSampling sampling = new(1 + chainRule.Directions.Length, MeanWeights.Paths, NewWorkspace, options.Threads, meter);
        return Run(problem, options, sampling, options.PathBudget(problem.Window), unit: 1, max: problem.Horizon, firstPath);
    }

    public static Gradient OfTail(
        FadeProblem problem, ChainRule chainRule, double fadeTime, GradientOptions options, ProgressMeter meter)
    {
        double[][] directions = chainRule.Directions;
        RareEvent rare = new(problem, problem.SamplesToExceed(fadeTime), Steppers.Exact(problem), options);
        var control = GuidedControl.ForIslands(rare, meter.Cancellation);
        Require.That(
            control.CanHitDisc,
            nameof(options.Method),
            "The threshold is too deep for guided paths to hit in this channel. Use the exact method.");
        long budget = options.SharedWith(new TailOptions()).PathBudget(problem.Window);

        // Estimates are kept relative to a first island's, so that their squares do not underflow.
        double firstLog = new Island(rare, control, IslandPaths).LogEstimate(0, meter.Cancellation);
        double logUnit = double.IsFinite(firstLog) ? firstLog : 0;
        MeanSampling.Batch NewWorkspace()
        {
            PathWeights weights = new(rare, chainRule.Pair, IslandPaths);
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
        return Run(problem, options, sampling, Math.Max(1, budget / IslandPaths) * IslandPaths, Math.Exp(logUnit), max: 1);
    }

    /// <summary>Central differences of the fade time, or of whether it exceeds <paramref name="fadeTime"/>.</summary>
    public static Gradient ByDifferences(FadeProblem problem, double? fadeTime, GradientOptions options, ProgressMeter meter)
    {
        int? count = fadeTime is { } w ? problem.SamplesToExceed(w) : null;
        double Exceeds(double faded) => faded >= count ? 1 : 0;
        double QuantityOf(double faded) => count is null ? faded * problem.SamplePeriod : Exceeds(faded);
        var centre = Steppers.Exact(problem);
        (Stepper Up, Stepper Down, double Gap)[] pairs =
            [.. options.Parameters!.Select(parameter => Pair(problem, parameter, options.Step))];
        MeanSampling.Batch NewWorkspace()
        {
            PathBlock block = new(centre.Shape, DifferencePaths, options.Backend);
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
                        values[n] += factor * QuantityOf(faded[n]);
                    }
                }

                for (int n = 0; n < moments.Length; n++)
                {
                    Array.Clear(values);
                    if (n == 0)
                    {
                        Add(centre, 1);
                    }
                    else
                    {
                        var (up, down, gap) = pairs[n - 1];
                        Add(up, 1 / gap);
                        Add(down, -1 / gap);
                    }

                    moments[n].Add(values.AsSpan(0, paths));
                }
            };
        }

        MeanSampling sampling = new(1 + pairs.Length, DifferencePaths, NewWorkspace, options.Threads, meter);
        return Run(problem, options, sampling, options.PathBudget(problem.Window), 1, count is null ? problem.Horizon : 1);
    }

    private static (Stepper Up, Stepper Down, double Gap) Pair(FadeProblem problem, Parameter parameter, double? given)
    {
        double step = given ?? (DefaultStep * problem.Scale(parameter));
        double value = problem.Get(parameter);
        FadeProblem? up = problem.TryWith(parameter, value + step);
        FadeProblem? down = problem.TryWith(parameter, value - step);
        Require.That(
            up is not null && down is not null && value + step > value - step,
            nameof(GradientOptions.Step),
            $"A step of {Require.Show(step)} each way must change {parameter.Word()} from {Require.Show(value)}, "
            + "and keep it in range.");
        return (Steppers.Exact(up!), Steppers.Exact(down!), value + step - (value - step));
    }

    private static Gradient Run(
        FadeProblem problem,
        GradientOptions options,
        MeanSampling sampling,
        long budget,
        double unit,
        double max,
        long firstPath = 0)
    {
        Estimate Plain(RunningMoments moments) => Estimate.Around(moments.Mean * unit, moments.StandardError * unit);
        double Error(RunningMoments[] moments) => GradientError.Relative(problem, options, moments.Skip(1).Select(Plain));
        bool isAccurate = sampling.Run(budget, options.RelativeError, Error, firstPath);
        RunningMoments quantity = sampling.Moments[0];
        double spread = quantity.StandardError / quantity.Mean;

        // Weights that cancel leave their rounding. Adding two errors bounds their ratio's, whatever their correlation.
        (Estimate, Estimate) Both(RunningMoments moments, Parameter parameter)
        {
            double error = moments.StandardError + (WeightRounding * quantity.Mean / problem.Scale(parameter));
            return (
                Estimate.Around(moments.Mean * unit, error * unit),
                Estimate.Around(moments.Mean / quantity.Mean, (error + (Math.Abs(moments.Mean) * spread)) / quantity.Mean));
        }

        bool isSound = quantity.Count > 1 && 1 / ((1.0 / quantity.Count) + (spread * spread)) >= MinEffective
            && (options.Method != GradientMethod.Difference || sampling.Moments.Skip(1).All(moments => moments.Variance > 0));
        return new(
            options,
            Estimate.Within(quantity.Mean * unit, quantity.StandardError * unit, max),
            sampling.Moments.Skip(1).Zip(options.Parameters!, Both))
        {
            Paths = sampling.Paths,
            Converged = isAccurate && isSound,
            Warnings =
            [
                .. Warning.When(
                    !isSound, "Too few paths were affected to rely on this result. Allow more, or use the exact method."),
                .. CommonWarnings.OutOfPaths(isAccurate, options, sampling.Paths),
            ],
        };
    }
}

namespace FastFade;

/// <summary>Runs the method that was named if it suits the problem, or picks one.</summary>
internal static class MethodChoice
{
    public static FadeTimeDistribution Run(FadeProblem problem, DistributionOptions options, ProgressMeter meter)
    {
        bool isSingle = options.Precision == Precision.Single && problem.Steps is not null;
        var method = options.Method == DistributionMethod.Auto && isSingle ? DistributionMethod.MonteCarlo : options.Method;
        if (method != DistributionMethod.MonteCarlo)
        {
            options.RequireDouble();
        }

        if (method is DistributionMethod.Exact or DistributionMethod.BackwardEquation)
        {
            options.RequireNoPaths();
        }

        Require.That(
            options.Modes is null || method == DistributionMethod.Chaos, nameof(options.Modes), "Only chaos takes modes.");
        if (options.Quantity == FadeQuantity.Longest)
        {
            Require.That(
                problem.Steps is not null, "steps", "The longest fade is a run of samples, so it needs a number of steps.");
            Require.That(
                method is not (DistributionMethod.BackwardEquation or DistributionMethod.Chaos),
                nameof(options.Method),
                "The longest fade needs the exact method or Monte Carlo (mc).");
        }

        if (problem.Steps is null)
        {
            Require.That(
                method is DistributionMethod.Auto or DistributionMethod.BackwardEquation,
                "steps",
                "This method needs a number of steps. Give one, or use the backward equation (kbe).");
            return BackwardRun.Run(problem, options, meter);
        }

        Require.That(
            method != DistributionMethod.BackwardEquation,
            "steps",
            "The backward equation gives the continuous fade time. Leave the steps out, or use the exact method.");
        if (method is DistributionMethod.MonteCarlo or DistributionMethod.Chaos)
        {
            return new MonteCarloRun(problem, options, meter).Run(reason: null);
        }

        ExactRun exact = new(problem, options);
        return method == DistributionMethod.Exact || exact.Obstacle is null
            ? exact.Run(meter)
            : new MonteCarloRun(problem, options, meter).Run(
                $"Paths were sampled in place of the exact method: {exact.Obstacle}.");
    }
}

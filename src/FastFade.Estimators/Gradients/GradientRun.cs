namespace FastFade;

/// <summary>Checks a request for a gradient, and runs the method that was named or picks one.</summary>
internal static class GradientRun
{
    /// <summary>The gradient of the mean, or of the tail at a fade time.</summary>
    public static Gradient Run(FadeProblem problem, double? fadeTime, GradientOptions options, ProgressMeter meter)
    {
        options = options with { Parameters = options.Parameters ?? Parameters.Own(problem.Channel) };
        Parameters.Check(problem.Channel, options.Parameters!);
        options.RequireTrueLaw();
        Require.That(
            options.Step is null || options.Method == GradientMethod.Difference,
            nameof(options.Step),
            "Only differences take a step.");
        if (fadeTime is { } time)
        {
            var certainty = Certainty.Of(problem, Stepper.For(problem, Scheme.Exact), time);
            Require.That(
                certainty is null,
                nameof(fadeTime),
                certainty?.Reason ?? $"P(Z > {Require.Show(time)}) is {certainty?.Probability} whatever the parameters are.");
        }

        string? obstacle = fadeTime is { } w && options.Method is GradientMethod.Auto or GradientMethod.Exact
            ? ExactGradient.Obstacle(problem, w, options)
            : null;
        GradientMethod sampler = problem.Channel is IqChannel ? GradientMethod.Malliavin : GradientMethod.Difference;
        if (options.Method == GradientMethod.Auto)
        {
            options = options with { Method = obstacle is null && options.Paths is null ? GradientMethod.Exact : sampler };
        }

        if (options.Method == GradientMethod.Exact)
        {
            options.RequireNoPaths();
            Require.That(
                obstacle is null,
                nameof(options.Method),
                $"The exact method cannot take this problem: {obstacle}. Use {sampler}.");
        }

        return (options.Method, fadeTime) switch
        {
            (GradientMethod.Exact, null) => ExactGradient.OfMean(problem, options, meter),
            (GradientMethod.Exact, { } at) => ExactGradient.OfTail(problem, at, options, meter),
            (GradientMethod.Malliavin, null) => SampledGradient.OfMean(problem, options, meter),
            (GradientMethod.Malliavin, { } at) => SampledGradient.OfTail(problem, at, options, meter),
            _ => SampledGradient.ByDifferences(problem, fadeTime, options, meter),
        };
    }

    /// <summary>The largest error over the largest derivative, with each scaled by its parameter's size.</summary>
    public static double RelativeError(FadeProblem problem, GradientOptions options, IEnumerable<Estimate> derivatives)
    {
        (double Size, double Error)[] scaled = [.. derivatives.Zip(
            options.Parameters!.Select(parameter => problem.Scale(parameter)), (each, scale) =>
                (Math.Abs(each.Value) * scale, each.Error * scale))];
        return scaled.Max(each => each.Error) / scaled.Max(each => each.Size);
    }
}

using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Problems;
using FastFade.Core.Threading;
using FastFade.Estimators.Gradients.Malliavin;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Simulation;
using FastFade.Estimators.Tail.Events;

namespace FastFade.Estimators.Gradients;

using Offer = Offer<Func<ProgressMeter, Gradient>>;
using Request = Request<GradientOptions>;

/// <summary>The methods for the gradient of the mean, or of the tail at a request's fade time.</summary>
internal static class GradientMethods
{
    /// <summary>The work up to which the exact method is the default for a tail: some seconds.</summary>
    private const double MostExactWorkByDefault = 2e11;

    /// <summary>A step with its weights costs about two plain ones, and a guided step with them about ten.</summary>
    private const double PlainStepsPerWeighted = 2, PlainStepsPerGuided = 10;

    private static readonly MethodTable<GradientOptions, Func<ProgressMeter, Gradient>> Table = new(
        new(GradientMethod.Exact, Exact) { IsDefaultFor = request => request.Options.Paths is null },
        new(GradientMethod.Malliavin, request => request.Needing(Needs.IAndQ, pair => Malliavin(request, pair)))
        {
            IsDefaultFor = request => HasWeights(request.Problem),
        },
        new(GradientMethod.Difference, Difference) { IsDefaultFor = request => !HasWeights(request.Problem) });

    /// <summary>Runs the method that was named if it suits the problem, or picks one.</summary>
    public static Gradient Run(FadeProblem problem, double? fadeTime, GradientOptions options, ProgressMeter meter)
    {
        options = options with { Parameters = options.Parameters ?? ProblemParameters.Own(problem.Channel) };
        ProblemParameters.Check(problem.Channel, options.Parameters!);
        Require.That(
            options.Step is null || options.Method == GradientMethod.Difference,
            nameof(options.Step),
            "Only differences take a step.");
        if (fadeTime is { } time && CertainTail.Of(problem, Steppers.Exact(problem), time) is var (probability, reason))
        {
            throw Require.Refusal(
                nameof(fadeTime), reason ?? $"P(Z > {Require.Show(time)}) is {probability} whatever the parameters are.");
        }

        Request request = new(problem, options, fadeTime);
        var run = options.Method == GradientMethod.Auto ? Table.Default(request).Plan : Table.Named(options.Method, request);
        return run(meter);
    }

    /// <summary>Whether a problem's channel has Malliavin weights.</summary>
    public static bool HasWeights(FadeProblem problem) => PairOf(problem) is not null;

    private static GaussianPair? PairOf(FadeProblem problem) => problem.Channel.Dynamics.Pair;

    private static Offer Exact(Request request)
    {
        var (problem, given, fadeTime) = request;
        GradientOptions options = given with { Method = GradientMethod.Exact };
        if ((Obstacles.ChangedLaw(options) ?? Obstacles.GivenPaths(options)) is { } obstacle)
        {
            return obstacle;
        }

        if (fadeTime is not { } w)
        {
            return new(Work.OfMean(problem), meter => ExactGradient.OfMean(problem, PairOf(problem), options, meter));
        }

        var (work, bytes) = ExactGradient.CostOfTail(problem, w, options);
        return Obstacles.TooLarge(work, bytes)
            ?? new Offer(work, meter => ExactGradient.OfTail(problem, w, options, meter))
            {
                MostWorkByDefault = MostExactWorkByDefault,
            };
    }

    private static Offer Malliavin(Request request, GaussianPair pair)
    {
        var (problem, given, fadeTime) = request;
        GradientOptions options = given with { Method = GradientMethod.Malliavin };
        ChainRule chainRule = new(problem, pair, options.Parameters!);
        Gradient Run(ProgressMeter meter) => fadeTime is { } w
            ? SampledGradient.OfTail(problem, chainRule, w, options, meter)
            : SampledGradient.OfMean(problem, chainRule, options, meter);
        return Obstacles.ChangedLaw(options)
            ?? Obstacles.When(!chainRule.IsFinite, nameof(options.Method), "a K-factor of 0 has no Malliavin weight")
            ?? Obstacles.NoSteps(problem)
            ?? new Offer(Work.OfPaths(problem, options, fadeTime is null ? PlainStepsPerWeighted : PlainStepsPerGuided), Run);
    }

    private static Offer Difference(Request request)
    {
        var (problem, given, fadeTime) = request;
        GradientOptions options = given with { Method = GradientMethod.Difference };
        int runs = 1 + (2 * options.Parameters!.Count);
        return Obstacles.ChangedLaw(options)
            ?? Obstacles.NoSteps(problem)
            ?? new Offer(
                Work.OfPaths(problem, options, runs), meter => SampledGradient.ByDifferences(problem, fadeTime, options, meter));
    }
}

using FastFade.Core.Checks;
using FastFade.Core.ClosedForms;
using FastFade.Core.Dynamics;
using FastFade.Core.Threading;
using FastFade.Estimators.Gradients.Malliavin;
using FastFade.Estimators.Methods;
using FastFade.Pde.Exact;
using FastFade.Pde.Renewal;

namespace FastFade.Estimators.Gradients;

/// <summary>
/// Gradients with no sampling: in closed form, or by fourth-order differences of values that are good to ten digits.
/// </summary>
internal static class ExactGradient
{
    /// <summary>The error of each value, and the step as a share of the parameter's scale. They leave about six digits.</summary>
    private const double SolverError = 1e-9, RelativeStep = 2e-3;

    /// <summary>The renewal equation gives fewer digits, so its values lie further apart. They leave about four.</summary>
    private const double RenewalError = 1e-7, RenewalStep = 1e-2;

    /// <summary>
    /// A total in a long window is so steep that its step shrinks, until ln P moves by no more than this in one.
    /// </summary>
    private const double MaxRise = 0.05;

    /// <summary>The step for values that have only three digits.</summary>
    private const double LongestStep = 0.1;

    private static readonly StepRule FineStep = new(RelativeStep);

    /// <summary>In closed form for I and Q, and by differences where there is no such pair.</summary>
    public static Gradient OfMean(FadeProblem problem, GaussianPair? pair, GradientOptions options, ProgressMeter meter)
    {
        Estimate Mean(FadeProblem changed) => MeanFadeTime.Of(changed, meter.Cancellation);
        Estimate mean = Mean(problem);
        ChainRule? chainRule = pair is null ? null : new(problem, pair, options.Parameters!);
        if (chainRule is not { IsFinite: true } || mean.Value == 0)
        {
            return LogDifferences.Of(problem, options, mean, changed => Mean(changed), FineStep, meter);
        }

        Estimate[] slopes = OutageGradient.OfMean(problem, chainRule, meter.Cancellation);
        Estimate OfLogarithm(Estimate slope) => Estimate.Around(slope.Value / mean.Value, slope.Error / mean.Value);
        return LogDifferences.Judge(problem, options, mean, [.. slopes.Select(slope => (slope, OfLogarithm(slope)))]);
    }

    /// <summary>The multiply-adds and the memory that the gradient of a tail would take by the recursion.</summary>
    public static (double Work, double Bytes) CostOfTail(FadeProblem problem, double fadeTime, GradientOptions options)
    {
        ExactSolver SolverAside(Parameter parameter) =>
            Solver(LogDifferences.Points(problem, parameter, RelativeStep)[^1].Problem, fadeTime, options);
        ExactSolver[] solvers = [.. options.Parameters!.Select(SolverAside)];
        return (LogDifferences.Evaluations(options) * solvers.Average(solver => solver.Work),
            solvers.Max(solver => solver.Bytes));
    }

    public static Gradient OfTail(FadeProblem problem, double fadeTime, GradientOptions options, ProgressMeter meter)
    {
        int count = problem.SamplesToExceed(fadeTime);
        ProgressMeter quiet = new(null, meter.Cancellation);
        Evaluation Tail(FadeProblem changed) =>
            Solver(changed, fadeTime, options).Solve(options.Backend, options.Threads, quiet).Ccdf[count - 1];
        return LogDifferences.Of(problem, options, Tail(problem), Tail, FineStep, meter);
    }

    /// <summary>The multiply-adds that it would take by the renewal equation.</summary>
    public static double WorkOfLongTail(FadeProblem problem, double fadeTime, GradientOptions options) =>
        LogDifferences.Evaluations(options)
        * new RenewalSolver(problem, [fadeTime], Settings(problem, fadeTime, options)).Work(1);

    /// <summary>The gradient of a tail in a window of any length, sampled or continuous.</summary>
    public static Gradient OfLongTail(FadeProblem problem, double fadeTime, GradientOptions options, ProgressMeter meter)
    {
        RenewalSettings settings = Settings(problem, fadeTime, options);
        ProgressMeter quiet = new(null, meter.Cancellation);
        Evaluation Tail(FadeProblem changed) => new RenewalSolver(changed, [fadeTime], settings).Exceeding(fadeTime, quiet);
        Evaluation centre = Tail(problem);
        return LogDifferences.Of(problem, options, centre, Tail, StepFor(centre) with { Relative = RenewalStep }, meter);
    }

    /// <summary>The gradient of whatever a method that samples nothing gives on a link.</summary>
    /// <param name="request">The problem and the parameters.</param>
    /// <param name="offerFor">That method's offer for a problem.</param>
    public static Offer<Gradient> OfferOf(Request<GradientOptions> request, Func<FadeProblem, Offer<Estimate>> offerFor)
    {
        var (problem, options, _) = request;
        Gradient Run(ProgressMeter meter)
        {
            Evaluation Evaluate(FadeProblem changed) => offerFor(changed).Run?.Invoke(new(null, meter.Cancellation))
                ?? throw Require.Refusal(nameof(options.Method), "The method exact fails one step from the given parameters.");
            Evaluation centre = Evaluate(problem);
            return LogDifferences.Of(
                problem, options with { Method = GradientMethod.Exact }, centre, Evaluate, StepFor(centre), meter);
        }

        Offer<Estimate> ofOne = offerFor(problem);
        return ofOne.UnsupportedReason ?? new Offer<Gradient>(LogDifferences.Evaluations(options) * ofOne.Work, Run);
    }

    /// <summary>
    /// Values with few digits need a longer step, which balances their noise against the bias from the curvature.
    /// </summary>
    private static StepRule StepFor(Evaluation centre)
    {
        double balanced = Math.Cbrt(centre.Estimate.RelativeError);
        return new(Math.Clamp(balanced, RelativeStep, LongestStep), Math.Max(MaxRise, balanced));
    }

    private static RenewalSettings Settings(FadeProblem problem, double fadeTime, GradientOptions options) =>
        RenewalEffort.For(problem, [fadeTime], options with { RelativeError = null }, RenewalError);

    private static ExactSolver Solver(FadeProblem problem, double fadeTime, GradientOptions options) =>
        new(problem, Scheme.Exact, [fadeTime], SolverError, options.Quantity);
}

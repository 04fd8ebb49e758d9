using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Estimators.Reporting;

namespace FastFade;

/// <summary>The distribution of a fade time, and how it was found.</summary>
public sealed class FadeTimeDistribution : Computation
{
    private readonly IFadeCurve curve;

    internal FadeTimeDistribution(
        FadeProblem problem,
        DistributionOptions options,
        DistributionMethod method,
        IFadeCurve curve,
        bool isInexact = false,
        IReadOnlyList<double>? rows = null)
        : base(options)
    {
        bool countsEveryTime = curve is not PointCurve
            && method is DistributionMethod.MonteCarlo or DistributionMethod.Chaos or DistributionMethod.Replay;
        IsComplete = options.At is null || countsEveryTime;
        FadeTimes = rows ?? FadeTimeList.Of(problem.Window, options.At);
        this.curve = IsComplete ? curve : new PartialCurve(curve, FadeTimes);
        Problem = problem;
        Quantity = options.Quantity;
        Method = method;
        Scheme = options.SchemeInUse;
        Projection = options.Projection;
        IsApproximate = options.Approximates(problem) || isInexact
            || method is DistributionMethod.Chaos or DistributionMethod.RateBound;
    }

    /// <summary>The problem. Its number of steps says whether the fade time is sampled or continuous.</summary>
    public FadeProblem Problem { get; private set; }

    /// <summary>What Z measures.</summary>
    public FadeQuantity Quantity { get; }

    /// <summary>The method that ran.</summary>
    public DistributionMethod Method { get; }

    /// <summary>The step between samples.</summary>
    public Scheme Scheme { get; }

    /// <summary>The projection that was used.</summary>
    public Projection Projection { get; }

    /// <summary>
    /// False where only the probabilities at <see cref="FadeTimes"/> were computed. <see cref="Exceeding"/> then throws an
    /// <see cref="InvalidOperationException"/> at any other time.
    /// </summary>
    public bool IsComplete { get; }

    /// <summary>
    /// The fade times that were asked for, or an even grid from 0 that spans the whole distribution. Past a million steps, or as
    /// many correlation times, they are 0 and up to 500 round times across the part where the probability falls.
    /// </summary>
    public IReadOnlyList<double> FadeTimes { get; }

    /// <summary>P(Z &gt; w) at each of <see cref="FadeTimes"/>.</summary>
    public IReadOnlyList<Estimate> Probabilities => field ??= [.. FadeTimes.Select(Exceeding)];

    /// <summary>E[Z]. It is NaN unless <see cref="IsComplete"/>.</summary>
    public Estimate Mean => curve.Mean;

    /// <summary>Var Z. It is NaN unless <see cref="IsComplete"/>.</summary>
    public Estimate Variance => curve.Variance;

    /// <summary>P(Z = 0), the chance that the window has no fade. It is NaN where w = 0 was not computed.</summary>
    public Estimate NoFade => curve is PartialCurve part && !part.Has(0) ? Estimate.Unknown : Exceeding(0).Complement;

    internal override double WorstError => FadeTimes.Max(time => Exceeding(time).RelativeError);

    private protected override string Summary => FadeTimeList.Summary(FadeTimes, Exceeding, Method.Word());

    /// <summary>P(Z &gt; <paramref name="fadeTime"/>). A sampled fade time that equals it does not exceed it.</summary>
    public Estimate Exceeding(double fadeTime) => curve.Exceeding(Require.NonNegative(fadeTime, "A fade time"));

    /// <summary>Makes this the result of another problem, which has the very same fades.</summary>
    internal FadeTimeDistribution RestatedAs(FadeProblem problem)
    {
        Problem = problem;
        return this;
    }

    internal override Computation CarriedTo(FadeProblem problem, double factor)
    {
        DistributionOptions options = new() { Backend = Backend, Quantity = Quantity, At = FadeTimes };
        var points = FadeTimes.ToDictionary(time => time, time => Exceeding(time).Times(factor));
        return new FadeTimeDistribution(problem, options, Method, new PointCurve(points), IsApproximate)
        {
            Paths = Paths,
            Converged = Converged,
            Warnings = Warnings,
        };
    }
}

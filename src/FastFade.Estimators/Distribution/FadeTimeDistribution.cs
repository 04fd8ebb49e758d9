namespace FastFade;

/// <summary>The distribution of a fade time, and how it was found.</summary>
public sealed class FadeTimeDistribution
{
    private readonly IFadeCurve curve;

    internal FadeTimeDistribution(FadeProblem problem, DistributionOptions options, DistributionMethod method, IFadeCurve curve)
    {
        IsComplete = options.At is null || method == DistributionMethod.MonteCarlo;
        Times = FadeTimes.Of(problem, options.At);
        this.curve = IsComplete ? curve : new AskedPoints(curve, Times);
        Problem = problem;
        Method = method;
        Backend = options.Backend;
        Scheme = options.SchemeInUse;
        Projection = options.Projection;
        IsApproximate = options.Approximates(problem);
    }

    /// <summary>The problem. Its number of steps says whether the fade time is sampled or continuous.</summary>
    public FadeProblem Problem { get; }

    /// <summary>The method that ran.</summary>
    public DistributionMethod Method { get; }

    /// <summary>The back end that ran.</summary>
    public Backend Backend { get; }

    /// <summary>The step between samples.</summary>
    public Scheme Scheme { get; }

    /// <summary>The projection that was used.</summary>
    public Projection Projection { get; }

    /// <summary>The paths that were simulated.</summary>
    public long Paths { get; internal init; }

    /// <summary>Whether the model was changed to get the answer. The errors do not cover that change.</summary>
    public bool IsApproximate { get; }

    /// <summary>
    /// False where only the probabilities at <see cref="Times"/> were computed. Any other number then throws an
    /// <see cref="InvalidOperationException"/>.
    /// </summary>
    public bool IsComplete { get; }

    /// <summary>
    /// False where the relative error, the caller's or the method's default, was not reached. The errors are still true.
    /// </summary>
    public bool Converged { get; internal init; }

    /// <summary>What a reader of these numbers should know, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The fade times that were asked for, or an even grid from 0 that spans the whole distribution.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>E[Z].</summary>
    public Estimate Mean => curve.Mean;

    /// <summary>Var Z.</summary>
    public Estimate Variance => curve.Variance;

    /// <summary>P(Z = 0), the atom at 0: the chance that the window has no fade.</summary>
    public Estimate NoFade => Exceeding(0).Complement;

    /// <summary>P(Z &gt; <paramref name="fadeTime"/>). A sampled fade time that equals it does not exceed it.</summary>
    public Estimate Exceeding(double fadeTime) => curve.Exceeding(Require.NonNegative(fadeTime, "A fade time"));
}

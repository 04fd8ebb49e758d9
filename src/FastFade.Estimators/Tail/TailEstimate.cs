namespace FastFade;

/// <summary>A simulated tail probability, and how far it can be trusted.</summary>
public sealed class TailEstimate
{
    internal TailEstimate(FadeProblem problem, TailOptions options)
    {
        (Method, Backend, Scheme) = (options.Method, options.Backend, options.SchemeInUse);
        IsApproximate = options.Approximates(problem);
    }

    /// <summary>P(Z_N &gt; w).</summary>
    public Estimate Probability { get; internal init; }

    /// <summary>The number of independent, equally weighted paths in the event that the estimate is worth.</summary>
    public double EffectiveSampleSize { get; internal init; }

    /// <summary>The paths that were simulated, those of pilot runs included.</summary>
    public long Paths { get; internal init; }

    /// <summary>
    /// False where the weights degenerated, so that the error cannot be trusted, or where a relative error was asked for and
    /// not reached. <see cref="Warnings"/> says which.
    /// </summary>
    public bool Converged { get; internal init; }

    /// <summary>What a reader of these numbers should know, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Whether the model was changed to get the answer. The error does not cover that change.</summary>
    public bool IsApproximate { get; }

    /// <summary>The method that ran.</summary>
    public TailMethod Method { get; }

    /// <summary>The back end that ran.</summary>
    public Backend Backend { get; }

    /// <summary>The step between samples.</summary>
    public Scheme Scheme { get; }
}

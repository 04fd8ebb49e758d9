using FastFade.Core.Catalogue;

namespace FastFade;

/// <summary>What every result says about how it was found.</summary>
public abstract class Computation
{
    private protected Computation(SimulationOptions options) => Backend = options.Backend;

    /// <summary>The back end that ran.</summary>
    public Backend Backend { get; }

    /// <summary>The paths that were simulated, those of pilot runs included.</summary>
    public long Paths { get; internal set; }

    /// <summary>
    /// False where the relative error, the caller's or the method's default, was not reached, or where the error itself
    /// cannot be trusted. <see cref="Warnings"/> says which.
    /// </summary>
    public bool Converged { get; internal set; } = true;

    /// <summary>Whether the model was changed to get the answer. The errors do not cover that change.</summary>
    public bool IsApproximate { get; internal set; }

    /// <summary>What a reader of these numbers should know, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>
    /// For a sampled estimate, each group of batches' contribution to its relative error. Two runs on common random numbers have
    /// correlated contributions, which give the error of their ratio.
    /// </summary>
    internal double[] Influences { get; set; } = [];

    /// <summary>Whether another method might do better.</summary>
    internal virtual bool CallsForFallback => !Converged;

    /// <summary>The error by which the results of two methods are compared. One that cannot be trusted is infinite.</summary>
    internal virtual double WorstError => Converged ? 0 : double.PositiveInfinity;

    /// <summary>The main numbers, for a person.</summary>
    private protected abstract string Summary { get; }

    /// <summary>The main numbers, and then each warning on a line of its own. The wording can change.</summary>
    public sealed override string ToString() => string.Join($"{Environment.NewLine}warning: ", Warnings.Prepend(Summary));

    /// <summary>A sampled result at a nearby threshold, where its estimates are some factor larger.</summary>
    internal virtual Computation CarriedTo(FadeProblem problem, double factor) =>
        throw new System.Diagnostics.UnreachableException("Only the results that a margin searches by are carried.");

    /// <summary>Some parameters and their estimates, for a person.</summary>
    private protected static string Show(IEnumerable<Parameter> parameters, IEnumerable<Estimate> values) =>
        string.Join(", ", parameters.Zip(values, (parameter, value) => $"{parameter.Word()} {value}"));
}

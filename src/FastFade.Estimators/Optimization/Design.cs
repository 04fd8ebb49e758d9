using FastFade.Core.Catalogue;

namespace FastFade;

/// <summary>The parameters that an optimisation settled on.</summary>
public sealed class Design : Computation
{
    internal Design(DesignOptions options, FadeProblem problem, IReadOnlyList<Estimate> values, IReadOnlyList<Iterate> history)
        : base(options)
    {
        Method = options.Method;
        Parameters = options.Parameters;
        Problem = problem;
        Values = values;
        History = history;
    }

    /// <summary>Where the gradients came from.</summary>
    public GradientMethod Method { get; }

    /// <summary>Why it stopped.</summary>
    public DesignOutcome Outcome { get; internal init; }

    /// <summary>The problem with those parameters.</summary>
    public FadeProblem Problem { get; }

    /// <summary>The parameters that were varied.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The average of each over the later half of the iterations, in that order.</summary>
    public IReadOnlyList<Estimate> Values { get; }

    /// <summary>E[Z] with those parameters, from the closed form.</summary>
    public Estimate Mean { get; internal init; }

    /// <summary>Every iteration, from the start.</summary>
    public IReadOnlyList<Iterate> History { get; }

    private protected override string Summary => $"{Outcome.Word()}: {Show(Parameters, Values)}";
}

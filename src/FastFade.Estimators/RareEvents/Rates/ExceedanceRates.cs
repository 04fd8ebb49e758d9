namespace FastFade.Estimators.RareEvents.Rates;

/// <summary>What a method found for some fade times.</summary>
/// <param name="options">The run's options.</param>
/// <param name="method">The method that ran.</param>
/// <param name="all">One for each fade time.</param>
internal sealed class ExceedanceRates(
    SimulationOptions options, FadeMethod method, params ExceedanceRate[] all) : Computation(options)
{
    public FadeMethod Method => method;

    public ExceedanceRate[] All => all;

    /// <summary>Whether an estimate rests on too few of its paths to be trusted. Another method may do better.</summary>
    public bool IsDegenerate { get; init; }

    internal override bool CallsForFallback => IsDegenerate;

    private protected override string Summary => string.Join(", ", all.Select(each => each.Rate));

    internal override Computation CarriedTo(FadeProblem problem, double factor)
    {
        ExceedanceRate Scaled(ExceedanceRate each) => new(each.Rate.Times(factor), each.Outage.Times(factor));
        ExceedanceRate[] carried = Array.ConvertAll(all, Scaled);
        return new ExceedanceRates(new() { Backend = Backend }, method, carried)
        {
            Paths = Paths,
            Converged = Converged,
            IsApproximate = IsApproximate,
            Warnings = Warnings,
        };
    }
}

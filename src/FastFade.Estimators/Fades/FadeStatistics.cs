using FastFade.Core.Catalogue;
using FastFade.Estimators.RareEvents.Rates;

namespace FastFade;

/// <summary>How often a channel fades, and for how long.</summary>
public sealed class FadeStatistics : Computation
{
    internal FadeStatistics(FadeOptions options, FadeProblem problem, ExceedanceRate all, IReadOnlyList<LongFades> rows)
        : base(options)
    {
        Method = options.Method;
        Problem = problem;
        Outage = all.Outage;
        CrossingRate = all.Rate;
        FadeLength = all.Outage.Over(all.Rate);
        Rows = rows;
    }

    /// <summary>The method that ran.</summary>
    public FadeMethod Method { get; }

    /// <summary>One for each fade time, in the order in which they were given.</summary>
    public IReadOnlyList<LongFades> Rows { get; }

    /// <summary>The share of all time that is faded.</summary>
    public Estimate Outage { get; }

    /// <summary>The fades of any length that begin in a unit of time.</summary>
    public Estimate CrossingRate { get; }

    /// <summary>Their mean length.</summary>
    public Estimate FadeLength { get; }

    /// <summary>The channel, the threshold and any sample period.</summary>
    internal FadeProblem Problem { get; set; }

    private protected override string Summary =>
        string.Join(", ", Rows.Take(3)) + (Rows.Count > 3 ? $" and {Rows.Count - 3} more" : "") + $", by {Method.Word()}";
}

namespace FastFade;

/// <summary>One of the things among which a fit chose.</summary>
public sealed class FitCandidate
{
    internal FitCandidate(string choice, string name, double score, bool isChosen)
    {
        Choice = choice;
        Name = name;
        Score = score;
        IsChosen = isChosen;
    }

    /// <summary>
    /// What was chosen: "fading" for the model and its spectrum, "local-mean" for the law of that, or "fades" for a model whose
    /// local mean moves in place of both.
    /// </summary>
    public string Choice { get; }

    /// <summary>A model and a spectrum, as "rice clarke", or one of "steady", "lognormal" and "quantiles".</summary>
    public string Name { get; }

    /// <summary>
    /// For the fading, the Bayesian information criterion less the best one's. For the local mean, a misfit: the simplest law
    /// with one of at most 1 is chosen. For the fades, the root mean square in dB by which the model's miss the log's.
    /// </summary>
    public double Score { get; }

    /// <summary>Whether it is the one in the fitted channel.</summary>
    public bool IsChosen { get; }
}

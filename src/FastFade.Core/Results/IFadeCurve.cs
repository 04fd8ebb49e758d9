namespace FastFade.Core.Results;

/// <summary>The numbers that a method found for the distribution of a fade time Z.</summary>
internal interface IFadeCurve
{
    Estimate Mean { get; }

    Estimate Variance { get; }

    /// <summary>P(Z &gt; w), for w ≥ 0.</summary>
    Estimate Exceeding(double fadeTime);
}

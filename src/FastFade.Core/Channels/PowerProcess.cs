namespace FastFade;

/// <summary>
/// The square-root process dR = (2mβ² − 2kR)dt + 2β√R dW: the summed squares of 2m copies of a zero-mean component,
/// where 2m need not be a whole number.
/// </summary>
internal sealed record PowerProcess(double M, Component Part)
{
    /// <summary>B = 2k.</summary>
    public double Rate => 2 * Part.ReversionRate;

    /// <summary>β², the variance that the envelope gains per unit of time.</summary>
    public double Diffusivity => Part.Volatility * Part.Volatility;

    /// <summary>The drift at R = 0, which is BΩ.</summary>
    public double Inflow => 2 * M * Diffusivity;

    /// <summary>The step that draws the first sample, with all of a fixed start's envelope in one component.</summary>
    public LinearStep Entry(Start start) => Part.Entry(start.Power is { } power ? Math.Sqrt(power) : null);
}

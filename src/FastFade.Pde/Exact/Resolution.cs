namespace FastFade;

/// <summary>How finely the exact recursion integrates: each rule here aims at a relative error of e^−Nats.</summary>
/// <param name="Nats">The natural logarithm of 1 over that error.</param>
/// <param name="Samples">N. What is cut off is lost again at each sample.</param>
internal readonly record struct Resolution(double Nats, int Samples)
{
    /// <summary>Further than this many deviations from its mean, a Gaussian is below the range of a double.</summary>
    public const double FarthestDeviations = 39;

    /// <summary>The deviations beyond which a Gaussian is cut off.</summary>
    public double Cutoff => Math.Sqrt(2 * (Nats + Math.Log(Samples)));

    /// <summary>The relative error that this resolution leaves in a result, where the steps' errors add up at random.</summary>
    public double Error => 4 * Math.Sqrt(Samples) * Math.Exp(-Nats);

    /// <summary>The resolution whose <see cref="Error"/> is this, or a finer one where the rules would not hold yet.</summary>
    public static Resolution For(double error, int samples) =>
        new(Math.Max(8, Math.Log(4 * Math.Sqrt(samples) / error)), samples);

    /// <summary>The spacing at which the trapezoid rule integrates a Gaussian of this deviation.</summary>
    public double Spacing(double deviation) => Math.PI * deviation * Math.Sqrt(2 / Nats);

    /// <summary>The Gauss nodes for an interval, where the integrand has bumps of a deviation and a logarithmic slope.</summary>
    public double GaussNodes(double length, double deviation, double slope) =>
        (Nats / 6) + 1 + Math.Sqrt(Nats / 8 * ((length * length / (deviation * deviation)) + (2 * slope * length)));
}

namespace FastFade.Pde.Exact;

/// <summary>How finely the exact recursion integrates: each rule here aims at a relative error of e^−Nats.</summary>
/// <param name="Nats">The natural logarithm of 1 over that error.</param>
/// <param name="Samples">The number of samples. The truncated mass is lost again at each.</param>
internal readonly record struct Resolution(double Nats, int Samples)
{
    /// <summary>Further than this many deviations from its mean, a Gaussian is below the range of a double.</summary>
    public const double FarthestDeviations = 39;

    /// <summary>Five rounds of refinement gain ten digits. What is left then is rounding.</summary>
    public const int MaxRounds = 5;

    /// <summary>ln 100: each round aims at a hundredth of the error of the one before.</summary>
    private const double NatsPerRound = 4.6;

    /// <summary>At a coarser resolution, the rules' estimates of their errors do not hold yet.</summary>
    private const double MinNats = 8;

    /// <summary>The errors of a step's rules add up to about this many times that of one.</summary>
    private const double RulesPerStep = 4;

    /// <summary>How much one more Gauss node, and one more chord, lower ln(error) for a smooth integrand.</summary>
    private const double NatsPerNode = 6, NatsPerChord = 10;

    /// <summary>The deviations beyond which a Gaussian is cut off.</summary>
    public double Cutoff => Math.Sqrt(2 * (Nats + Math.Log(Samples)));

    /// <summary>The relative error that this resolution leaves in a result, where the steps' errors add up at random.</summary>
    public double Error => RulesPerStep * Math.Sqrt(Samples) * Math.Exp(-Nats);

    /// <summary>The resolution whose <see cref="Error"/> is this, or a finer one where the rules would not hold yet.</summary>
    public static Resolution For(double error, int samples) =>
        new(Math.Max(MinNats, Math.Log(RulesPerStep * Math.Sqrt(samples) / error)), samples);

    public Resolution Refined(int round) => this with { Nats = Nats + (round * NatsPerRound) };

    /// <summary>The spacing at which the trapezoid rule integrates a Gaussian of this deviation.</summary>
    public double Spacing(double deviation) => Math.PI * deviation * Math.Sqrt(2 / Nats);

    /// <summary>The Gauss nodes for an interval, from the width of the integrand's peaks and its logarithmic slope.</summary>
    public double GaussNodes(double length, double deviation, double slope) =>
        (Nats / NatsPerNode) + 1 + Math.Sqrt(Nats / 8 * ((length * length / (deviation * deviation)) + (2 * slope * length)));

    /// <summary>The equal steps of angle in a quarter of a disc, from the curvature of the integrand's logarithm.</summary>
    public double ChordsPerQuadrant(double sharpness) =>
        Math.Ceiling((Nats / NatsPerChord) + 0.5 + Math.Sqrt(Nats * sharpness / 8));
}

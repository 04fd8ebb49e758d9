namespace FastFade;

/// <summary>A path whose fade time exceeds some w, at its N samples.</summary>
public sealed class RarePath
{
    internal RarePath(double weight, double[] first, double[] second, bool hasComponents)
    {
        Weight = weight;
        (InPhase, Quadrature) = hasComponents ? (first, second) : ([], []);
        Power = hasComponents ? first.Zip(second, (i, q) => Math.FusedMultiplyAdd(i, i, q * q)).ToArray() : first;
    }

    /// <summary>
    /// Its share among the paths that were returned with it. Their weighted mean estimates a mean given Z &gt; w.
    /// </summary>
    public double Weight { get; }

    /// <summary>I. Empty where only the power is simulated.</summary>
    public ReadOnlyMemory<double> InPhase { get; }

    /// <summary>Q. Empty where only the power is simulated.</summary>
    public ReadOnlyMemory<double> Quadrature { get; }

    /// <summary>R = X².</summary>
    public ReadOnlyMemory<double> Power { get; }
}

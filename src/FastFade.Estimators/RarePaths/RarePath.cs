using FastFade.Core.Checks;

namespace FastFade;

/// <summary>A path whose fade time exceeds some w, at its N samples.</summary>
public sealed class RarePath
{
    internal RarePath(double weight, double[] first, double[] second, bool hasComponents)
    {
        Weight = weight;
        InPhase = hasComponents ? first : [];
        Quadrature = hasComponents ? second : [];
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

    /// <summary>Writes the samples as <see cref="ChannelSimulation.Simulate"/> does: I and then Q, or else the power.</summary>
    public void CopyTo(Span<double> destination)
    {
        Require.Count(destination.Length, Power.Length + InPhase.Length, int.MaxValue, "Its length", nameof(destination));
        Power.Span.CopyTo(destination);
        for (int n = 0; n < InPhase.Length; n++)
        {
            destination[2 * n] = InPhase.Span[n];
            destination[(2 * n) + 1] = Quadrature.Span[n];
        }
    }
}

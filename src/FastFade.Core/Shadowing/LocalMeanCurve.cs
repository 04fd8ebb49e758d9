using System.Runtime.CompilerServices;
using FastFade.Core.Catalogue;

namespace FastFade.Core.Shadowing;

/// <summary>
/// A law of the local mean that is not lognormal: its level in dB, as a rising function of a standard normal z.
/// </summary>
internal abstract class LocalMeanCurve
{
    /// <summary>Beyond this z the normal density underflows.</summary>
    public const int Farthest = 38;

    /// <summary>The curve's steepest slope where it matters, in dB for each unit of z.</summary>
    public abstract double SteepestDb { get; }

    /// <summary>The setting that gives it, with its value. Null where the numbers of a model give it.</summary>
    public abstract (Setting Setting, object Value)? Listed { get; }

    public abstract double At(double z);

    /// <summary>Writes its level at each of some z, whose place the levels may take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual void Write(ReadOnlySpan<double> scores, Span<double> decibels)
    {
        for (int n = 0; n < decibels.Length; n++)
        {
            decibels[n] = At(scores[n]);
        }
    }

    /// <summary>The z below which it is below some level. It allocates nothing.</summary>
    public virtual double ScoreOf(double decibels)
    {
        const double Precision = 1e-15;
        double z = -Farthest;
        for (double step = Farthest; step > Precision; step /= 2)
        {
            z += At(z + step) < decibels ? step : 0;
        }

        return z;
    }
}

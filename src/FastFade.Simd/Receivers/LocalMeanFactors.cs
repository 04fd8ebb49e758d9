using FastFade.Core.Dynamics;
using FastFade.Core.Shadowing;
using FastFade.Core.Special;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Receivers;

/// <summary>Turns normal scores into powers of the local mean. No member allocates.</summary>
internal static class LocalMeanFactors
{
    /// <summary>Writes value × (local mean)^exponent for each score. The results may take the scores' place.</summary>
    [MethodImpl(Backends.HotLoop)]
    public static void Write(
        Link link, Backend backend, AlignedBuffer scores, double value, double exponent, AlignedBuffer results)
    {
        if (link.Curve is not { } curve)
        {
            backend.Run(new Exponentials(scores, exponent * link.ShadowingNepers, value, results));
            return;
        }

        // A table is read lane by lane, and only the exponentials are taken in vectors.
        Span<double> result = results.Span;
        ReadOnlySpan<double> score = scores.Span[..result.Length];
        if (curve is RainAttenuation rain)
        {
            for (int n = 0; n < result.Length; n++)
            {
                result[n] = rain.LogDbAt(score[n]);
            }

            backend.Run(new Exponentials(results, scale: 1, -Portable.NepersPerDecibel, results));
        }
        else
        {
            curve.Write(score, result);
            foreach (ref double level in result)
            {
                level *= Portable.NepersPerDecibel;
            }
        }

        backend.Run(new Exponentials(results, exponent, value, results));
    }
}

using FastFade.Core.Dynamics;
using FastFade.Simd.Lanes;
using FastFade.Simd.Receivers;

namespace FastFade.Estimators.Simulation;

/// <summary>Multiplies the traces of some paths by a local mean that moves. No member allocates.</summary>
/// <remarks>Its lanes lie along time, so one long trace costs no more for each sample than many short ones.</remarks>
/// <param name="link">Has the local mean's law.</param>
/// <param name="scores">The local mean's scores.</param>
/// <param name="width">The numbers in a sample. One alone is a power, and more are amplitudes.</param>
/// <param name="backend">The vector width.</param>
internal sealed class TraceShadowing(Link link, ScorePaths scores, int width, Backend backend)
{
    private readonly AlignedBuffer factors = new(Backends.Padded(scores.ChunkSamples));

    public void Reset(ulong seed, long firstPath) => scores.Reset(seed, firstPath);

    /// <summary>Takes the next samples of one path after another.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Apply(int paths, int samples, Span<double> traces)
    {
        int rowLength = scores.Paths;
        for (int done = 0; done < samples;)
        {
            ReadOnlySpan<double> rows = scores.Take(samples - done).Span;
            int count = rows.Length / rowLength;
            AlignedBuffer padded = factors.Slice(0, Backends.Padded(count));
            Span<double> own = padded.Span[..count];
            for (int path = 0; path < paths; path++)
            {
                padded.Span.Clear();
                for (int row = 0; row < own.Length; row++)
                {
                    own[row] = rows[(row * rowLength) + path];
                }

                LocalMeanFactors.Write(link, backend, padded, value: 1, exponent: width == 1 ? 1 : 0.5, padded);
                Multiply(traces.Slice(((path * samples) + done) * width, count * width), own);
            }

            done += count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Multiply(Span<double> trace, ReadOnlySpan<double> ofSamples)
    {
        for (int sample = 0; sample < ofSamples.Length; sample++)
        {
            foreach (ref double value in trace.Slice(sample * width, width))
            {
                value *= ofSamples[sample];
            }
        }
    }
}

using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade;

/// <summary>
/// Standard normal numbers, by Box–Muller on xoshiro256++. The sequence depends on the seed alone: not on the back
/// end, nor on how it is split into calls. It is not thread-safe, and not for cryptography.
/// </summary>
public sealed class NormalGenerator
{
    /// <summary>The streams that are read in turn. The sequence depends on this number.</summary>
    private const int Streams = 128;

    private readonly RandomStreams random;
    private readonly AlignedBuffer first = new(Streams);
    private readonly AlignedBuffer second = new(Streams);
    private int used = 2 * Streams;

    /// <summary>Creates a generator at the start of a seed's sequence.</summary>
    /// <exception cref="ArgumentException">This CPU lacks the back end.</exception>
    public NormalGenerator(ulong seed, Backend backend = Backend.Auto)
    {
        Backend = Backends.Resolve(backend);
        random = new(Streams, Backend);
        random.Seed(seed, firstPath: 0, Streams);
    }

    /// <summary>The back end in use.</summary>
    public Backend Backend { get; }

    /// <summary>Writes the next numbers of the sequence, and allocates nothing.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Fill(Span<double> destination)
    {
        while (!destination.IsEmpty)
        {
            if (used == 2 * Streams)
            {
                random.DrawNormals(first, second);
                used = 0;
            }

            Span<double> ready = used < Streams ? first.Span[used..] : second.Span[(used - Streams)..];
            int taken = Math.Min(ready.Length, destination.Length);
            ready[..taken].CopyTo(destination);
            destination = destination[taken..];
            used += taken;
        }
    }
}

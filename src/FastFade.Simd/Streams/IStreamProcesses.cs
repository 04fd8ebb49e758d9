using FastFade.Core.Streams;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Streams;

/// <summary>One user's independent complex processes, with their lanes along time. No member allocates.</summary>
/// <remarks>I and Q each have a variance of 1. A row is one try of one sample.</remarks>
internal interface IStreamProcesses
{
    /// <summary>The numbers that a saved state must hold, beside the clock.</summary>
    int StateLength { get; }

    /// <summary>The processes of a link's fast fading.</summary>
    static IStreamProcesses Of(StreamLink link, StreamClock clock, int chunkSamples, Backend backend) =>
        link.Link.Spectrum is null
            ? new MarkovProcesses(link, clock, chunkSamples, backend)
            : new KnotProcesses(link, clock, chunkSamples, backend);

    /// <summary>Goes to the first sample of a user.</summary>
    void Start(ulong seed, long user);

    /// <summary>Takes up the clock's speed.</summary>
    void ChangeSpeed();

    /// <summary>Writes the rows of some samples from the clock's position on. The caller then moves the clock.</summary>
    /// <param name="samples">The samples, at most a chunk's.</param>
    /// <param name="planes">I and then Q of one process after another. Each plane has room for one vector past its rows.</param>
    void Fill(int samples, AlignedBuffer planes);

    /// <summary>
    /// Passes over some of so many samples, in well under a second, and tells how many. The caller moves the clock.
    /// </summary>
    long SkipUpTo(long samples);

    void Save(Span<double> state);

    /// <summary>Takes a saved state, once <see cref="Start"/> has had its user and the clock is set.</summary>
    void Restore(ReadOnlySpan<double> state);
}

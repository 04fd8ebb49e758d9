using FastFade.Core.Streams;
using FastFade.Simd.Lanes;
using FastFade.Simd.Receivers;

namespace FastFade.Simd.Streams;

/// <summary>A user's processes of fast fading, and beside them those of a local mean that moves. No member allocates.</summary>
/// <remarks>The local mean follows the same speed. It has a clock of its own, since it has one value for all tries.</remarks>
internal sealed class ShadowedProcesses : IStreamProcesses
{
    private readonly StreamLink link;
    private readonly Backend backend;
    private readonly StreamClock clock, clockOfScore;
    private readonly IStreamProcesses fading, score;
    private readonly double[] deviations;
    private readonly AlignedBuffer parts, amplitudes;

    /// <param name="link">A link whose local mean moves.</param>
    /// <param name="clock">The stream's clock.</param>
    /// <param name="amplitudes">Takes the local mean's factor on the gains, at each sample of a chunk.</param>
    /// <param name="backend">The vector width.</param>
    public ShadowedProcesses(StreamLink link, StreamClock clock, AlignedBuffer amplitudes, Backend backend)
    {
        this.link = link;
        this.clock = clock;
        this.amplitudes = amplitudes;
        this.backend = backend;
        clockOfScore = new(link.Score!);
        fading = IStreamProcesses.Of(link, clock, amplitudes.Length, backend);
        score = IStreamProcesses.Of(link.Score!, clockOfScore, amplitudes.Length, backend);
        deviations = Array.ConvertAll(link.Link.Motion!.Parts, part => Math.Sqrt(part.Variance));
        parts = new(2 * (amplitudes.Length + Backends.WidestLanes));
    }

    public int StateLength => fading.StateLength + score.StateLength;

    public void Start(ulong seed, long user)
    {
        FollowClock();
        fading.Start(seed, user);
        score.Start(LocalMeans.SeedOf(seed), user);
    }

    public void ChangeSpeed()
    {
        FollowClock();
        fading.ChangeSpeed();
        score.ChangeSpeed();
    }

    [MethodImpl(Backends.HotLoop)]
    public void Fill(int samples, AlignedBuffer planes)
    {
        FollowClock();
        fading.Fill(samples, planes);
        score.Fill(samples, parts);
        AlignedBuffer padded = amplitudes.Slice(0, Backends.Padded(samples));
        padded.Span.Clear();
        for (int part = 0; part < deviations.Length; part++)
        {
            RowMath.AddMultiple(padded.Span[..samples], deviations[part], parts.Span[(part * parts.Length / 2)..]);
        }

        LocalMeanFactors.Write(link.Link, backend, padded, value: 1, exponent: 0.5, padded);
    }

    public long SkipUpTo(long samples)
    {
        FollowClock();
        long skipped = fading.SkipUpTo(samples);
        for (long end = clock.Position + skipped; clockOfScore.Position < end;)
        {
            long some = score.SkipUpTo(end - clockOfScore.Position);
            clockOfScore.Position += some;
        }

        return skipped;
    }

    public void Save(Span<double> state)
    {
        fading.Save(state[..fading.StateLength]);
        score.Save(state[fading.StateLength..]);
    }

    public void Restore(ReadOnlySpan<double> state)
    {
        fading.Restore(state[..fading.StateLength]);
        score.Restore(state[fading.StateLength..]);
    }

    private void FollowClock()
    {
        clockOfScore.Position = clock.Position;
        clockOfScore.Motion = clock.Motion;
    }
}

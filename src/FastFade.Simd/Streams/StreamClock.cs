using FastFade.Core.Streams;

namespace FastFade.Simd.Streams;

/// <summary>A stream's position, and the time that its channel has run by then.</summary>
/// <remarks>
/// A change of speed only makes the channel's time run faster or slower, so no gain jumps. Each time is computed from the last
/// such change, and never summed up, so it does not depend on how the stream was cut into reads.
/// </remarks>
internal sealed class StreamClock(StreamLink link)
{
    private readonly int tries = link.Link.Tries.Count;
    private readonly double gap = link.Link.Tries.Gap / link.Period;

    /// <summary>The next sample.</summary>
    public long Position { get; set; }

    /// <summary>The speed over the channel's own, the sample at which it was set, and the channel's time then.</summary>
    public (double Speed, long Since, double Time) Motion { get; set; } = (1, 0, 0);

    public void ChangeSpeed(double speed) => Motion = (speed, Position, TimeAt(Position));

    /// <summary>The channel's time at a sample's first try, in sample periods.</summary>
    public double TimeAt(long sample) => Math.FusedMultiplyAdd(sample - Motion.Since, Motion.Speed, Motion.Time);

    /// <summary>Writes the time of each row from the position on, times a factor.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteTimes(double factor, Span<double> times)
    {
        var (speed, since, time) = Motion;
        for (int attempt = 0; attempt < tries; attempt++)
        {
            double offset = attempt * gap;
            double elapsed = Position - since;
            for (int row = attempt; row < times.Length; row += tries)
            {
                times[row] = factor * Math.FusedMultiplyAdd(elapsed + offset, speed, time);
                elapsed++;
            }
        }
    }
}

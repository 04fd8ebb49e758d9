using FastFade.Core.Streams;
using FastFade.Simd.Lanes;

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

    /// <summary>Writes the time of each row of some samples from the position on, times a factor. They never fall.</summary>
    /// <remarks>It fills whole vectors.</remarks>
    [MethodImpl(AggressiveInlining)]
    public void WriteTimes(Backend backend, double factor, AlignedBuffer times, int samples) =>
        backend.Run(new Times(this, factor, times.Slice(0, Backends.Padded(samples * tries))));

    private readonly struct Times(StreamClock owner, double factor, AlignedBuffer times) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            var (speed, since, time) = owner.Motion;
            V tries = owner.tries, perTry = 1.0 / owner.tries, gap = owner.gap, elapsed = owner.Position - since;
            V row = VectorMath.LaneNumbers<V>();
            foreach (ref V each in times.As<V>(times.Length))
            {
                // The half keeps the product's rounding away from a whole number.
                V sample = V.Floor((row + 0.5) * perTry);
                V attempt = row - (sample * tries);

                // Rounding could put a sample's last try a hair past the next sample.
                V offset = V.Min(attempt * gap, 1.0);
                each = V.Fma(elapsed + sample + offset, speed, time) * factor;
                row += V.Count;
            }
        }
    }
}

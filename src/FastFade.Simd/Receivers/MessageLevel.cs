using FastFade.Core.Dynamics;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Receivers;

/// <summary>A wideband link's whole receiver, from the gains of a message's tries to its level. No member allocates.</summary>
internal sealed class MessageLevel<TGains>
    where TGains : struct, ISubcarrierGains
{
    private readonly WidebandLink link;
    private readonly SubcarrierCombiner<TGains> combiner;
    private readonly EffectiveLevel mapping;
    private readonly AlignedBuffer powers;

    /// <summary>A message's tries, those whose powers are kept apart, and the rows of powers that make one level.</summary>
    private readonly int tries, keptTries, rowsOfLevel;

    private readonly double shareOfTransmitter;

    public MessageLevel(WidebandLink link, TGains gains)
    {
        this.link = link;
        combiner = new(link, gains);
        tries = link.Link.Tries.Count;
        keptTries = link.Link.Tries.Harq == Harq.Chase ? 1 : tries;
        int triesOfLevel = link.Link.Tries.Harq == Harq.Incremental ? tries : 1;
        rowsOfLevel = combiner.Rows * triesOfLevel;
        mapping = new(link.Link.Mapping, link.Band.Subcarriers, triesOfLevel);
        powers = new(combiner.Outputs * keptTries * combiner.Rows * Backends.WidestLanes);
        shareOfTransmitter = 1.0 / link.Link.Arrays.Transmitters;
    }

    /// <summary>The best of the levels that each branch under selection has, and each try that is decoded alone.</summary>
    /// <param name="message">The message of the chunk.</param>
    /// <param name="vector">Which of its vectors.</param>
    /// <param name="thresholds">
    /// Each vector's threshold on the power of all transmitters, where the level need only lie on its right side. Otherwise none.
    /// </param>
    [MethodImpl(AggressiveInlining)]
    public V Of<V>(int message, int vector, ReadOnlySpan<V> thresholds)
        where V : unmanaged, ILanes<V>
    {
        V best = default;
        for (Span<V> rest = PowersOf<V>(message, vector); !rest.IsEmpty; rest = rest[rowsOfLevel..])
        {
            ReadOnlySpan<V> own = rest[..rowsOfLevel];
            best = VectorMath.AtLeast(thresholds.IsEmpty ? mapping.Of(own) : mapping.Beside(thresholds[vector], own), best);
        }

        return best * shareOfTransmitter;
    }

    /// <summary>Puts each output's powers in one message into <see cref="powers"/>, one kept try after another.</summary>
    [MethodImpl(Backends.HotLoop)]
    private Span<V> PowersOf<V>(int message, int vector)
        where V : unmanaged, ILanes<V>
    {
        int rows = combiner.Rows;
        Span<V> all = powers.As<V>(powers.Length)[..(combiner.Outputs * keptTries * rows)];
        all.Clear();
        for (int attempt = 0; attempt < tries; attempt++)
        {
            combiner.Load<V>((message * tries) + attempt, vector);
            for (int output = 0; output < combiner.Outputs; output++)
            {
                Span<V> own = all.Slice(((output * keptTries) + Math.Min(attempt, keptTries - 1)) * rows, rows);
                combiner.Add(output, own);
                for (int padding = link.Band.Subcarriers; padding < rows; padding++)
                {
                    own[padding] = default;
                }
            }
        }

        return all;
    }
}

using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Receivers;

/// <summary>Makes one level at each sample from the powers of some antennas. No member allocates.</summary>
/// <param name="combining">How it does that. <see cref="Core.Dynamics.Combiner"/> has the same rules for one sample.</param>
/// <param name="antennas">Their paths.</param>
/// <param name="backend">The vector width.</param>
/// <param name="precision">The precision of the paths.</param>
internal sealed class Receiver(Combining combining, IBranchPaths antennas, Backend backend, Precision precision)
{
    private readonly AlignedBuffer powers = new(antennas.Branches > 1 ? antennas.ChunkSamples * antennas.Paths : 0);

    /// <summary>A combining rule: each antenna gives a term, the terms are joined, and the result gives the level.</summary>
    private interface IRule
    {
        static abstract V Term<V>(V power)
            where V : unmanaged, ILanes<V>;

        static abstract V Join<V>(V joined, V term)
            where V : unmanaged, ILanes<V>;

        static abstract V Level<V>(V joined, V overBranches)
            where V : unmanaged, ILanes<V>;
    }

    /// <summary>Writes the levels of the antennas' next chunk.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void WriteNext(AlignedBuffer levels)
    {
        // Gaussian branches need not be told apart where their powers add, and one fused pass takes a third less time.
        if (antennas is LinkBlock block && (combining is Combining.MaximalRatio or Combining.Mmse || block.Branches == 1))
        {
            block.NextProcesses();
            block.Gains.WriteTotalPower(levels);
            return;
        }

        if (antennas is LinkBlock { Gains.HasPairs: true } pairs && combining == Combining.Selection)
        {
            pairs.NextProcesses();
            pairs.Gains.WriteLargestPower(levels);
            return;
        }

        antennas.Advance();
        antennas.WritePower(0, levels);
        for (int branch = 1; branch < antennas.Branches; branch++)
        {
            antennas.WritePower(branch, powers);
            switch (combining)
            {
                case Combining.Selection:
                    backend.Run(precision, new Joining<Selection>(levels, powers, branch, antennas.Branches));
                    break;
                case Combining.EqualGain:
                    backend.Run(precision, new Joining<EqualGain>(levels, powers, branch, antennas.Branches));
                    break;
                default:
                    RowMath.AddMultiple(levels.Span, 1, powers.Span);
                    break;
            }
        }
    }

    private readonly struct Selection : IRule
    {
        [MethodImpl(AggressiveInlining)]
        public static V Term<V>(V power)
            where V : unmanaged, ILanes<V> => power;

        [MethodImpl(AggressiveInlining)]
        public static V Join<V>(V joined, V term)
            where V : unmanaged, ILanes<V> => VectorMath.AtLeast(term, joined);

        [MethodImpl(AggressiveInlining)]
        public static V Level<V>(V joined, V overBranches)
            where V : unmanaged, ILanes<V> => joined;
    }

    private readonly struct EqualGain : IRule
    {
        [MethodImpl(AggressiveInlining)]
        public static V Term<V>(V power)
            where V : unmanaged, ILanes<V> => V.Sqrt(power);

        [MethodImpl(AggressiveInlining)]
        public static V Join<V>(V joined, V term)
            where V : unmanaged, ILanes<V> => joined + term;

        [MethodImpl(AggressiveInlining)]
        public static V Level<V>(V joined, V overBranches)
            where V : unmanaged, ILanes<V> => joined * joined * overBranches;
    }

    /// <summary>Joins one more antenna to those before it. Before the second, the levels hold the first one's powers.</summary>
    private readonly struct Joining<TRule>(AlignedBuffer levels, AlignedBuffer powers, int branch, int branches) : IKernel
        where TRule : IRule
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> power = powers.As<V>(powers.Length);
            Span<V> level = levels.As<V>(powers.Length)[..power.Length];
            bool isSecond = branch == 1;
            bool isLast = branch == branches - 1;
            V overBranches = 1.0 / branches;
            for (int n = 0; n < power.Length; n++)
            {
                V joined = TRule.Join(isSecond ? TRule.Term(level[n]) : level[n], TRule.Term(power[n]));
                level[n] = isLast ? TRule.Level(joined, overBranches) : joined;
            }
        }
    }
}

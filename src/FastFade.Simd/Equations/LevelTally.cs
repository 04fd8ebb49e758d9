using FastFade.Simd.Lanes;
using FastFade.Simd.Tallies;

namespace FastFade.Simd.Equations;

/// <summary>Takes one more sample of each path's signal into its tally, and notes whether any was not finite.</summary>
internal readonly ref struct LevelTally<TTally>(
    AlignedBuffer signals, double level, AlignedBuffer counts, AlignedBuffer runs, ref bool hasFault) : IKernel
    where TTally : struct, ITally
{
    private readonly ref bool hasFault = ref hasFault;

    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        Span<V> signal = signals.As<V>(signals.Length);
        Span<V> count = counts.As<V>(signals.Length)[..signal.Length];
        Span<V> run = runs.As<V>(signals.Length)[..signal.Length];
        V threshold = level;
        V faults = 0.0;
        for (int n = 0; n < signal.Length; n++)
        {
            V value = signal[n];
            faults = EquationStep.Noting(faults, value);
            TTally.Add(ref count[n], ref run[n], value, threshold);
        }

        hasFault = EquationStep.HasFault(faults);
    }
}

using FastFade.Core.Laws;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Paths;

/// <summary>A step of (I, Q), with its constants spread over lanes.</summary>
internal readonly struct IqFormula<V>
    where V : unmanaged, ILanes<V>
{
    private readonly V decayI, offsetI, deviationI, decayQ, offsetQ, deviationQ;

    [MethodImpl(AggressiveInlining)]
    public IqFormula(in (LinearStep I, LinearStep Q) step)
    {
        decayI = step.I.Decay;
        offsetI = step.I.Offset;
        deviationI = step.I.Deviation;
        decayQ = step.Q.Decay;
        offsetQ = step.Q.Offset;
        deviationQ = step.Q.Deviation;
    }

    /// <summary>Moves I and Q, and gives the new power. A seed's bits depend on this order of the operations.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Apply(ref V i, ref V q, V noiseI, V noiseQ)
    {
        i = V.Fma(deviationI, noiseI, V.Fma(decayI, i, offsetI));
        q = V.Fma(deviationQ, noiseQ, V.Fma(decayQ, q, offsetQ));
        return V.Fma(i, i, q * q);
    }
}

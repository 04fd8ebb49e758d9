using FastFade.Simd.Lanes;

namespace FastFade.Simd.Gains;

/// <summary>The gains of every subcarrier and antenna in one try, for one vector of paths or of samples.</summary>
/// <remarks>Structs implement it, so that a receiver is compiled for each with no virtual call.</remarks>
internal interface ISubcarrierGains
{
    /// <summary>The subcarriers, padded to an even number.</summary>
    int Rows { get; }

    /// <summary>Takes up one try of the chunk, on one of its vectors.</summary>
    void Load<V>(int row, int vector)
        where V : unmanaged, ILanes<V>;

    /// <summary>Writes one antenna's gains in that try. Any interferer's antennas follow the signal's.</summary>
    void Write<V>(int antenna, Span<ComplexLanes<V>> gains)
        where V : unmanaged, ILanes<V>;
}

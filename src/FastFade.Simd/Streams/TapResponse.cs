using System.Numerics;
using FastFade.Core.Streams;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Streams;

/// <summary>The gains at some subcarriers that a chunk's taps give, for one vector of samples. No member allocates.</summary>
/// <param name="taps">The chunk.</param>
/// <param name="phasors">What <see cref="PhasorsOf"/> gives, which all users can share.</param>
/// <param name="rows">The subcarriers, padded to whole tiles.</param>
internal sealed class TapResponse(StreamTaps taps, Complex[] phasors, int rows)
{
    /// <summary>The subcarriers whose eight sums share each tap that is loaded.</summary>
    public const int TileRows = 4;

    private int attempt, vector;

    /// <summary>For one tile of subcarriers after another, each tap's phasors on them.</summary>
    public static Complex[] PhasorsOf(StreamLink link) =>
    [
        .. from tile in link.FrequenciesMhz.Chunk(TileRows)
           from tap in Enumerable.Range(0, link.DelaysNs.Length)
           from row in Enumerable.Range(0, TileRows)
           select row < tile.Length ? link.Response(tap, tile[row]) : 0,
    ];

    public Source AsSource() => new(this, rows);

    [MethodImpl(Backends.HotLoop)]
    private void Write<V>(int gain, Span<ComplexLanes<V>> gains)
        where V : unmanaged, ILanes<V>
    {
        AlignedBuffer own = taps.Of(attempt, gain);
        ReadOnlySpan<V> planes = own.As<V>(own.Length);
        int perPlane = taps.ChunkSamples / V.Count;
        ReadOnlySpan<Complex> rest = phasors;
        for (int top = 0; top < gains.Length; top += TileRows)
        {
            V i0 = default, i1 = default, i2 = default, i3 = default, q0 = default, q1 = default, q2 = default, q3 = default;
            for (int at = vector; at < planes.Length; at += 2 * perPlane)
            {
                V x = planes[at], y = planes[at + perPlane];
                ReadOnlySpan<Complex> tile = rest[..TileRows];
                rest = rest[TileRows..];
                VectorMath.AddProduct(x, y, tile[0].Real, tile[0].Imaginary, ref i0, ref q0);
                VectorMath.AddProduct(x, y, tile[1].Real, tile[1].Imaginary, ref i1, ref q1);
                VectorMath.AddProduct(x, y, tile[2].Real, tile[2].Imaginary, ref i2, ref q2);
                VectorMath.AddProduct(x, y, tile[3].Real, tile[3].Imaginary, ref i3, ref q3);
            }

            gains[top] = new(i0, q0);
            gains[top + 1] = new(i1, q1);
            gains[top + 2] = new(i2, q2);
            gains[top + 3] = new(i3, q3);
        }
    }

    /// <summary>It as a receiver takes it. A row is a try.</summary>
    public readonly struct Source(TapResponse response, int rows) : ISubcarrierGains
    {
        public int Rows => rows;

        [MethodImpl(AggressiveInlining)]
        public void Load<V>(int row, int vector)
            where V : unmanaged, ILanes<V>
        {
            response.attempt = row;
            response.vector = vector;
        }

        [MethodImpl(AggressiveInlining)]
        public void Write<V>(int antenna, Span<ComplexLanes<V>> gains)
            where V : unmanaged, ILanes<V> => response.Write(antenna, gains);
    }
}

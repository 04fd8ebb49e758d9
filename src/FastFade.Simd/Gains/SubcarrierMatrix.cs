using System.Numerics;
using FastFade.Core.Wideband;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Gains;

/// <summary>The matrix that takes a band's modes to its subcarriers. Threads can share it.</summary>
/// <remarks>
/// A mode's gain is c + is at a subcarrier, and c − is at its mirror image. So the two sums C = Σ c·y and S = Σ s·y over the
/// modes y give both, as C ± iS, which halves the product. The subcarriers come in that order: each beside its mirror image, from
/// the band's edges inwards.
/// </remarks>
internal sealed class SubcarrierMatrix
{
    /// <summary>Two pairs of subcarriers have eight real sums, which keep both multiply-add units busy.</summary>
    public const int TileSubcarriers = 4;

    private readonly int subcarriers;

    /// <summary>For each tile, and in it for each mode, the gains at the lower subcarriers of its two pairs.</summary>
    private readonly (Complex First, Complex Second)[] tiles;

    public SubcarrierMatrix(BandModes band)
    {
        subcarriers = band.Subcarriers;
        Rows = Backends.Padded(subcarriers, TileSubcarriers);
        Complex[] GainsOf(int pair) => band.GainsAt(Math.Min(pair, subcarriers - 1));
        IEnumerable<int> firstPairs = Enumerable.Range(0, Rows / TileSubcarriers).Select(tile => 2 * tile);
        tiles = [.. firstPairs.SelectMany(pair => GainsOf(pair).Zip(GainsOf(pair + 1)))];
    }

    /// <summary>The subcarriers, padded to whole tiles. The rows past them hold no result.</summary>
    public int Rows { get; }

    /// <summary>The row of a subcarrier, which is counted from the lowest.</summary>
    public int RowOf(int subcarrier) =>
        2 * subcarrier < subcarriers ? 2 * subcarrier : (2 * (subcarriers - 1 - subcarrier)) + 1;

    /// <summary>Writes the gains of one vector of paths.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Multiply<V>(ReadOnlySpan<ComplexLanes<V>> modes, Complex lineOfSight, Span<ComplexLanes<V>> gains)
        where V : unmanaged, ILanes<V>
    {
        ReadOnlySpan<(Complex First, Complex Second)> rest = tiles;
        for (; gains.Length >= TileSubcarriers; gains = gains[TileSubcarriers..])
        {
            ReadOnlySpan<(Complex First, Complex Second)> tile = rest[..modes.Length];
            rest = rest[modes.Length..];
            V firstCReal = lineOfSight.Real, firstCImaginary = lineOfSight.Imaginary;
            V secondCReal = firstCReal, secondCImaginary = firstCImaginary;
            V firstSReal = default, firstSImaginary = default, secondSReal = default, secondSImaginary = default;
            for (int mode = 0; mode < modes.Length; mode++)
            {
                V real = modes[mode].Real;
                V imaginary = modes[mode].Imaginary;
                ref readonly var weights = ref tile[mode];
                V weight = weights.First.Real;
                firstCReal = V.Fma(weight, real, firstCReal);
                firstCImaginary = V.Fma(weight, imaginary, firstCImaginary);
                weight = weights.First.Imaginary;
                firstSReal = V.Fma(weight, real, firstSReal);
                firstSImaginary = V.Fma(weight, imaginary, firstSImaginary);
                weight = weights.Second.Real;
                secondCReal = V.Fma(weight, real, secondCReal);
                secondCImaginary = V.Fma(weight, imaginary, secondCImaginary);
                weight = weights.Second.Imaginary;
                secondSReal = V.Fma(weight, real, secondSReal);
                secondSImaginary = V.Fma(weight, imaginary, secondSImaginary);
            }

            gains[0] = new(firstCReal - firstSImaginary, firstCImaginary + firstSReal);
            gains[1] = new(firstCReal + firstSImaginary, firstCImaginary - firstSReal);
            gains[2] = new(secondCReal - secondSImaginary, secondCImaginary + secondSReal);
            gains[3] = new(secondCReal + secondSImaginary, secondCImaginary - secondSReal);
        }
    }
}

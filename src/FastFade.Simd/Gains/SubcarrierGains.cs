using System.Numerics;
using FastFade.Core.Dynamics;
using FastFade.Core.Wideband;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Gains;

/// <summary>The gains of every subcarrier and antenna in one try, for one vector of paths. No member allocates.</summary>
/// <remarks>
/// One vector at a time keeps a try's numbers in the first-level cache. The antennas are numbered as the link's antenna modes
/// are, with any interferer's last.
/// </remarks>
internal sealed class SubcarrierGains
{
    private readonly WidebandBlock block;
    private readonly int bandModes, drawnModes;

    /// <summary>For each antenna: the deviations of its I and Q, and its share of the line of sight.</summary>
    private readonly (double InPhase, double Quadrature, double LineOfSight)[] antennas;

    /// <summary>
    /// For each hop, the weights of the drawn modes in one band mode after another. Null where the hops are flat.
    /// </summary>
    private readonly Complex[][]? hops;

    /// <summary>For each antenna, the weights of its array's modes. Null where the modes stand in for the antennas.</summary>
    private readonly double[][]? mixtures;

    private readonly AlignedBuffer modes, mixed;
    private Complex lineOfSight;

    /// <param name="block">The processes.</param>
    /// <param name="keepsAntennas">
    /// Whether each antenna's own gain is needed, and not just some orthogonal mixture of them.
    /// </param>
    public SubcarrierGains(WidebandBlock block, bool keepsAntennas)
    {
        this.block = block;
        WidebandLink link = block.Link;
        Matrix = new(link.Band);
        bandModes = link.Band.Powers.Length;
        drawnModes = link.Band.DrawnPowers.Length;
        Tries tries = link.Link.Tries;
        Complex[] OnHop(int hop) => [.. link.Band.OnHop(hop).SelectMany(row => row)];
        hops = tries.HopMhz is null ? null : [.. Enumerable.Range(0, tries.Hops).Select(OnHop)];

        AntennaModes signal = link.Signal;
        double InSight(int index) => keepsAntennas ? signal.LineOfSightInGain(index) : signal.LineOfSightInMode(index);
        var ofSignal = signal.Powers.Select(Math.Sqrt).Select(
            (deviation, index) => (deviation * link.InPhaseDeviation, deviation * link.QuadratureDeviation, InSight(index)));
        var ofInterferer = (link.Interferer?.Powers ?? []).Select(power => Math.Sqrt(power) * link.InterfererDeviation);
        antennas = [.. ofSignal, .. ofInterferer.Select(deviation => (deviation, deviation, 0.0))];

        static IEnumerable<double[]> Mixtures(AntennaModes? array) => Enumerable.Range(0, array?.Count ?? 0)
            .Select(gain => Enumerable.Range(0, array!.Count).Select(mode => array.Weight(gain, mode)).ToArray());
        mixtures = keepsAntennas ? [.. Mixtures(signal), .. Mixtures(link.Interferer)] : null;
        modes = new(2 * antennas.Length * bandModes * Backends.WidestLanes);
        mixed = new(2 * bandModes * Backends.WidestLanes);
    }

    public SubcarrierMatrix Matrix { get; }

    /// <summary>Takes up one try of the block's chunk.</summary>
    /// <param name="row">The try.</param>
    /// <param name="vector">Which vector of the block's paths.</param>
    [MethodImpl(Backends.HotLoop)]
    public void Load<V>(int row, int vector)
        where V : unmanaged, ILanes<V>
    {
        lineOfSight = block.LineOfSightAt(row);
        int hop = block.HopOf(row);
        int perRow = block.Paths / V.Count;
        int perPlane = block.ChunkTries * perRow;
        ReadOnlySpan<V> planes = block.Planes.As<V>(block.Planes.Length)[((row * perRow) + vector)..];
        Span<ComplexLanes<V>> all = modes.As<ComplexLanes<V>>(modes.Length);
        for (int antenna = 0; antenna < antennas.Length; antenna++)
        {
            ReadOnlySpan<V> drawn = planes[(2 * antenna * drawnModes * perPlane)..];
            Span<ComplexLanes<V>> own = all.Slice(antenna * bandModes, bandModes);
            var (inPhase, quadrature, _) = antennas[antenna];
            if (hops is null)
            {
                // A flat hop is one of the drawn modes, and a band with no hops has them all.
                Scale(drawn[(2 * hop * perPlane)..], perPlane, inPhase, quadrature, own);
            }
            else
            {
                MoveToHop(drawn, perPlane, hops[hop], inPhase, own);
            }
        }
    }

    /// <summary>Writes one antenna's gains in that try, in the order of <see cref="Matrix"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Write<V>(int antenna, Span<ComplexLanes<V>> gains)
        where V : unmanaged, ILanes<V>
    {
        Span<ComplexLanes<V>> own = mixtures is null
            ? modes.As<ComplexLanes<V>>(modes.Length).Slice(antenna * bandModes, bandModes)
            : Mix<V>(antenna, mixtures[antenna]);
        Matrix.Multiply<V>(own, antennas[antenna].LineOfSight * lineOfSight, gains);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Scale<V>(ReadOnlySpan<V> drawn, int perPlane, V inPhase, V quadrature, Span<ComplexLanes<V>> own)
        where V : unmanaged, ILanes<V>
    {
        for (int mode = 0, at = 0; mode < own.Length; mode++, at += 2 * perPlane)
        {
            own[mode] = new(inPhase * drawn[at], quadrature * drawn[at + perPlane]);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void MoveToHop<V>(ReadOnlySpan<V> drawn, int perPlane, Complex[] weights, double deviation, Span<ComplexLanes<V>> own)
        where V : unmanaged, ILanes<V>
    {
        for (int mode = 0; mode < own.Length; mode++)
        {
            V realByReal = default, realByImaginary = default, imaginaryByReal = default, imaginaryByImaginary = default;
            int at = 0;
            foreach (Complex weight in weights.AsSpan(mode * drawnModes, drawnModes))
            {
                V real = drawn[at];
                V imaginary = drawn[at + perPlane];
                at += 2 * perPlane;
                realByReal = V.Fma(real, weight.Real, realByReal);
                realByImaginary = V.Fma(real, weight.Imaginary, realByImaginary);
                imaginaryByReal = V.Fma(imaginary, weight.Real, imaginaryByReal);
                imaginaryByImaginary = V.Fma(imaginary, weight.Imaginary, imaginaryByImaginary);
            }

            own[mode] = new((realByReal - imaginaryByImaginary) * deviation, (realByImaginary + imaginaryByReal) * deviation);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private Span<ComplexLanes<V>> Mix<V>(int antenna, double[] weights)
        where V : unmanaged, ILanes<V>
    {
        int ofSignal = block.Link.Signal.Count;
        Span<V> rest = modes.As<V>(modes.Length)[(antenna < ofSignal ? 0 : 2 * ofSignal * bandModes)..];
        Span<V> sums = mixed.As<V>(mixed.Length)[..(2 * bandModes)];
        sums.Clear();
        foreach (double weight in weights)
        {
            // Uncorrelated antennas are their own modes, and then cost no more than the others.
            for (int n = 0; weight != 0 && n < sums.Length; n++)
            {
                sums[n] = V.Fma(weight, rest[n], sums[n]);
            }

            rest = rest[sums.Length..];
        }

        return mixed.As<ComplexLanes<V>>(mixed.Length)[..bandModes];
    }

    /// <summary>It as a receiver takes it.</summary>
    public readonly struct Source(SubcarrierGains source) : ISubcarrierGains
    {
        public int Rows => source.Matrix.Rows;

        [MethodImpl(AggressiveInlining)]
        public void Load<V>(int row, int vector)
            where V : unmanaged, ILanes<V> => source.Load<V>(row, vector);

        [MethodImpl(AggressiveInlining)]
        public void Write<V>(int antenna, Span<ComplexLanes<V>> gains)
            where V : unmanaged, ILanes<V> => source.Write(antenna, gains);
    }
}

using FastFade.Core.Dynamics;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Receivers;

/// <summary>Combines the antennas on each subcarrier of one try, for one vector of paths. No member allocates.</summary>
/// <remarks>The powers are those of every transmitter at full power. The caller shares that out.</remarks>
internal sealed class SubcarrierCombiner<TGains>
    where TGains : struct, ISubcarrierGains
{
    private readonly WidebandLink link;
    private readonly TGains gains;

    /// <summary>Two complex rows for the gains of the signal and the interferer, and one for the sum of their products.</summary>
    private readonly AlignedBuffer complexRows;

    /// <summary>Two real rows of sums over the antennas.</summary>
    private readonly AlignedBuffer realRows;

    public SubcarrierCombiner(WidebandLink link, TGains gains)
    {
        this.link = link;
        this.gains = gains;
        Rows = gains.Rows;
        Outputs = link.Link.Combining == Combining.Selection ? link.Link.Branches : 1;
        complexRows = new(3 * 2 * Rows * Backends.WidestLanes);
        realRows = new(2 * Rows * Backends.WidestLanes);
    }

    /// <summary>The subcarriers, padded. The rows past them hold no result.</summary>
    public int Rows { get; }

    /// <summary>The signals that come out: one for each branch under selection, and otherwise one.</summary>
    public int Outputs { get; }

    /// <inheritdoc cref="ISubcarrierGains.Load"/>
    public void Load<V>(int row, int vector)
        where V : unmanaged, ILanes<V> => gains.Load<V>(row, vector);

    /// <summary>Adds one output's power in that try to each of some rows.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add<V>(int output, Span<V> powers)
        where V : unmanaged, ILanes<V>
    {
        int branches = link.Link.Branches / Outputs;
        if (link.Interferer is not null)
        {
            AddBesideInterferer(output, branches, powers);
        }
        else if (link.Link.Combining == Combining.EqualGain)
        {
            AddByEqualGain(powers);
        }
        else
        {
            AddPowers(output * link.GainsPerBranch, branches * link.GainsPerBranch, powers);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void AddPowers<V>(int firstGain, int count, Span<V> powers)
        where V : unmanaged, ILanes<V>
    {
        Span<ComplexLanes<V>> signal = ComplexRow<V>(0)[..powers.Length];
        for (int gain = firstGain; gain < firstGain + count; gain++)
        {
            gains.Write(gain, signal);
            for (int m = 0; m < powers.Length; m++)
            {
                powers[m] = signal[m].AddPowerTo(powers[m]);
            }
        }
    }

    /// <summary>The square of the sum of the branches' envelopes, over their number.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void AddByEqualGain<V>(Span<V> powers)
        where V : unmanaged, ILanes<V>
    {
        Span<V> envelopes = ClearedRow<V>(0);
        for (int branch = 0; branch < link.Link.Branches; branch++)
        {
            Span<V> ofBranch = ClearedRow<V>(1);
            AddPowers(branch * link.GainsPerBranch, link.GainsPerBranch, ofBranch);
            for (int m = 0; m < powers.Length; m++)
            {
                envelopes[m] += V.Sqrt(ofBranch[m]);
            }
        }

        V overBranches = 1.0 / link.Link.Branches;
        for (int m = 0; m < powers.Length; m++)
        {
            powers[m] = V.Fma(envelopes[m] * overBranches, envelopes[m], powers[m]);
        }
    }

    /// <summary>
    /// With the interferer's gains g in units of the noise, maximal ratio gives |h|⁴ / (|h|² + |hᴴg|²), and MMSE gives
    /// |h|² − |hᴴg|² / (1 + |g|²).
    /// </summary>
    [MethodImpl(Backends.HotLoop)]
    private void AddBesideInterferer<V>(int firstBranch, int branches, Span<V> powers)
        where V : unmanaged, ILanes<V>
    {
        Span<ComplexLanes<V>> signal = ComplexRow<V>(0), interferer = ComplexRow<V>(1), products = ComplexRow<V>(2);
        Span<V> ofSignal = ClearedRow<V>(0), ofInterferer = ClearedRow<V>(1);
        products.Clear();
        for (int branch = firstBranch; branch < firstBranch + branches; branch++)
        {
            gains.Write(branch, signal);
            gains.Write(link.Signal.Count + branch, interferer);
            for (int m = 0; m < powers.Length; m++)
            {
                ComplexLanes<V> h = signal[m], g = interferer[m];
                ofSignal[m] = h.AddPowerTo(ofSignal[m]);
                ofInterferer[m] = g.AddPowerTo(ofInterferer[m]);
                V real = V.Fma(h.Imaginary, g.Imaginary, V.Fma(h.Real, g.Real, products[m].Real));
                V imaginary = V.Fma(-h.Imaginary, g.Real, V.Fma(h.Real, g.Imaginary, products[m].Imaginary));
                products[m] = new(real, imaginary);
            }
        }

        bool rejects = link.Link.Combining == Combining.Mmse;
        for (int m = 0; m < powers.Length; m++)
        {
            V leak = products[m].AddPowerTo(default);
            powers[m] += rejects
                ? ofSignal[m] - (leak / (ofInterferer[m] + 1.0))
                : ofSignal[m] * (ofSignal[m] / (ofSignal[m] + leak));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Span<ComplexLanes<V>> ComplexRow<V>(int index)
        where V : unmanaged, ILanes<V> => complexRows.As<ComplexLanes<V>>(complexRows.Length).Slice(index * Rows, Rows);

    [MethodImpl(AggressiveInlining)]
    private Span<V> ClearedRow<V>(int index)
        where V : unmanaged, ILanes<V>
    {
        Span<V> row = realRows.As<V>(realRows.Length).Slice(index * Rows, Rows);
        row.Clear();
        return row;
    }
}

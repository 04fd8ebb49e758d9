using System.Numerics;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Core.Wideband;
using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;

namespace FastFade.Estimators.RareEvents.Messages;

/// <summary>
/// The normals z of an event, turned so that the mean power of its span is Σ λ·z² + 2·Σ b·z and a constant. Threads can share it.
/// </summary>
/// <remarks>
/// The axes of one antenna mode are the products of those in frequency and in time, and each mode has the same. Hops tie time to
/// frequency, so the strongest of those products are then turned once more. The signal's axes come first, and then any
/// interferer's.
/// </remarks>
internal sealed class PowerAxes
{
    private readonly MessageEvent rare;
    private readonly int antennaRows, presetRows;

    /// <summary>The turn of the first axes of an antenna mode, or null where none is needed.</summary>
    private readonly TiledMatrix? turn;

    /// <summary>For each axis of an antenna mode, after any turn, the row of the presets that it fills.</summary>
    private readonly int[] places;

    /// <param name="rare">The event.</param>
    /// <param name="time">Its axes in time.</param>
    /// <param name="phase">The messages by which the pattern of hops is ahead.</param>
    public PowerAxes(MessageEvent rare, MessageAxes time, int phase)
    {
        this.rare = rare;
        Phase = phase;
        WidebandLink link = rare.Link;
        int groups = link.ProcessesPerAntenna / rare.Gaussian.Components;
        antennaRows = groups * time.Count;
        presetRows = groups * time.PaddedCount;

        MeanPower power = new(rare, time, phase);
        int[] order = [.. Enumerable.Range(0, antennaRows).OrderByDescending(axis => power.Between(axis, axis))];
        places = Array.ConvertAll(order, axis => (axis / time.Count * time.PaddedCount) + (axis % time.Count));
        double[] quadratic = Array.ConvertAll(order, axis => power.Between(axis, axis));
        double[] linear = Array.ConvertAll(order, power.WithLineOfSight);
        if (link.Link.Tries.Hops > 1)
        {
            int count = Math.Min(MessageEvent.MaxTurned, antennaRows);
            Eigenpair[] turned = SymmetricEigen.All(count, (u, v) => power.Between(order[u], order[v]));
            turn = new(count, count, (row, column) => turned[column].Vector[row]);
            Array.ConvertAll(turned, axis => SymmetricEigen.Dot(axis.Vector, linear)).CopyTo(linear, 0);
            Array.ConvertAll(turned, axis => axis.Value).CopyTo(quadratic, 0);
        }

        // Both sums are in units of the strongest mode's scattering.
        double strongest = link.Signal.Powers[0];
        double[] shares = [.. link.Signal.Powers.Select(each => each / strongest), .. link.Interferer?.Powers ?? []];
        Quadratic = [.. shares.SelectMany(share => quadratic.Select(each => share * each))];
        double InSight(int mode) =>
            Math.Sqrt(shares[mode] / strongest) * link.Signal.LineOfSightInMode(mode) * link.LineOfSight / link.InPhaseDeviation;
        Linear = [.. Enumerable.Range(0, link.Signal.Count).Select(InSight).SelectMany(factor => linear.Select(b => factor * b))];
    }

    public int Phase { get; }

    /// <summary>λ of the signal's axes, and then the same for the interferer's power.</summary>
    public double[] Quadratic { get; }

    /// <summary>b of the signal's axes.</summary>
    public double[] Linear { get; }

    public int SignalRows => Linear.Length;

    /// <summary>The rows of a state, which are an even number.</summary>
    public int Rows => Backends.Padded(Quadratic.Length, 2);

    /// <summary>The rows of the workspace that <see cref="WritePresets"/> needs.</summary>
    public int TurnedRows => turn?.Rows ?? 0;

    /// <summary>Turns a state of some paths into the normals of <see cref="MessageAxes.Sources"/>.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void WritePresets(AlignedBuffer state, int paths, AlignedBuffer workspace, AlignedBuffer presets, Backend backend)
    {
        for (int antenna = 0; antenna < rare.Link.AntennaModes; antenna++)
        {
            AlignedBuffer own = state.From(antenna * antennaRows * paths);
            turn?.Multiply(backend, own, workspace, paths);
            Span<double> target = presets.Span[(antenna * presetRows * paths)..];
            for (int axis = 0; axis < places.Length; axis++)
            {
                (axis < TurnedRows ? workspace : own).Span.Slice(axis * paths, paths).CopyTo(target[(places[axis] * paths)..]);
            }
        }
    }

    /// <summary>The mean power of one antenna mode across the span, as a form in the products of the two kinds of axes.</summary>
    private sealed class MeanPower
    {
        private readonly int timeAxes, groupsPerMode;

        /// <summary>The gain that each axis of a band mode gives at each try: those of I first, and then any of Q.</summary>
        private readonly Complex[][] inTime;

        /// <summary>For each try: the drawn modes' covariance over its hop's band, and their means there.</summary>
        private readonly (Complex[][] Products, Complex[] Means)[] onHop;

        private readonly Complex[] lineOfSight;

        public MeanPower(MessageEvent rare, MessageAxes time, int phase)
        {
            WidebandLink link = rare.Link;
            Tries tries = link.Link.Tries;
            int[] all = [.. Enumerable.Range(0, rare.Span * tries.Count)];
            timeAxes = time.Count;
            groupsPerMode = 2 / rare.Gaussian.Components;
            Complex[] ofGroup = [1, new(0, link.QuadratureDeviation / link.InPhaseDeviation)];
            Complex GainOf(int axis, int at) => groupsPerMode == 1
                ? new(time.Weights[0][at][axis], time.Weights[1][at][axis])
                : ofGroup[axis / timeAxes] * time.Weights[0][at][axis % timeAxes];
            Complex[] GainsOf(int axis) => Array.ConvertAll(all, at => GainOf(axis, at));
            inTime = [.. Enumerable.Range(0, groupsPerMode * timeAxes).Select(GainsOf)];

            int HopOf(int at) => ((phase * tries.Count) + at) % tries.Hops;
            var ofHops = all.Select(HopOf).Distinct().ToDictionary(hop => hop, link.Band.MomentsOnHop);
            onHop = Array.ConvertAll(all, at => ofHops[HopOf(at)]);
            double period = time.Window.Period;
            lineOfSight = Array.ConvertAll(all, at => time.Window.Link.Turn(period * tries.PlaceOf(at, period)));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Between(int first, int second)
        {
            var (firstMode, firstInTime) = Math.DivRem(first, inTime.Length);
            var (secondMode, secondInTime) = Math.DivRem(second, inTime.Length);
            double sum = 0;
            for (int at = 0; at < onHop.Length; at++)
            {
                Complex product = Complex.Conjugate(inTime[firstInTime][at]) * inTime[secondInTime][at];
                sum += (product * onHop[at].Products[firstMode][secondMode]).Real;
            }

            return sum / onHop.Length;
        }

        /// <summary>The mean product of an axis's gain with a line of sight of amplitude 1.</summary>
        public double WithLineOfSight(int axis)
        {
            var (mode, ofTime) = Math.DivRem(axis, inTime.Length);
            return Enumerable.Range(0, onHop.Length)
                .Average(at => (Complex.Conjugate(lineOfSight[at]) * inTime[ofTime][at] * onHop[at].Means[mode]).Real);
        }
    }
}

using System.Numerics;
using FastFade.Core.Dynamics;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Gains;

/// <summary>Some samples of all the processes of a link, on a block of paths, and the linear maps that make them gains.</summary>
/// <remarks>Each process has a plane, with a row for each sample and an entry for each path. No member allocates.</remarks>
internal sealed class BranchGains(GaussianLink link, int rows, int paths, Backend backend, Precision precision = Precision.Double)
{
    private readonly int planeLength = rows * paths;
    private readonly AlignedBuffer planes = new(link.Processes * rows * paths);

    private readonly double[] deviations = DeviationsOf(link);

    /// <summary>The deviations as <see cref="ILanes{V}.Repeat"/> takes them.</summary>
    private readonly double[] repeated = precision == Precision.Single
        ? [.. DeviationsOf(link).Select(deviation => Unsafe.BitCast<SinglePair, double>(deviation))]
        : DeviationsOf(link);

    /// <summary>Whether each antenna has just one I and one Q.</summary>
    public bool HasPairs => link.ProcessesPerBranch == 2;

    /// <summary>The line of sight at each row. It lies in the first eigenmode of the antennas' correlation matrix.</summary>
    public Complex[] Means { get; } = new Complex[rows];

    public AlignedBuffer Plane(int process) => planes.Slice(process * planeLength, planeLength);

    /// <summary>The planes that one source fills.</summary>
    public AlignedBuffer Group(int group) => planes.Slice(group * link.Components * planeLength, link.Components * planeLength);

    /// <summary>Scales processes of variance 1 to the gains of the eigenmodes, and adds the line of sight.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Scale()
    {
        for (int process = 0; process < deviations.Length; process++)
        {
            int part = process < Math.Min(2, link.ProcessesPerBranch) ? process : -1;
            backend.Run(precision, new Scaling(Plane(process), deviations[process], Means, part));
        }
    }

    /// <summary>Turns the eigenmodes' gains into those of the antennas.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Mix()
    {
        if (link.Link.Branches > 1)
        {
            backend.Run(precision, new Mixing(planes, link.Link.Branches));
        }
    }

    /// <summary>Writes the summed squares of consecutive processes, such as one antenna's after <see cref="Mix"/>.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void SumSquares(int first, int count, AlignedBuffer power)
    {
        for (int process = first; process < first + count; process++)
        {
            backend.Run(precision, new Squaring(Plane(process), power, beginsSum: process == first));
        }
    }

    /// <summary>Writes the sum of all antennas' powers, from processes of variance 1.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void WriteTotalPower(AlignedBuffer power)
    {
        for (int process = 0; process < deviations.Length; process += 2)
        {
            backend.Run(precision, new ScaledSquaring(this, process, power));
        }
    }

    /// <summary>Writes the largest power of antennas that <see cref="HasPairs"/>, from processes of variance 1.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void WriteLargestPower(AlignedBuffer power) =>
        backend.Run(precision, new LargestPower(planes, repeated, Means, power));

    private static double[] DeviationsOf(GaussianLink link) =>
    [
        .. Enumerable.Range(0, link.Processes).Select(
            n => link.Deviation(n / link.ProcessesPerBranch, n % link.ProcessesPerBranch)),
    ];

    /// <summary>
    /// Does <see cref="Scale"/> and <see cref="SumSquares"/> for two processes in one pass, which takes a third less time.
    /// </summary>
    private readonly struct ScaledSquaring(BranchGains owner, int first, AlignedBuffer powers) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            // An odd process out is paired with itself, scaled by 0.
            bool isPair = first + 1 < owner.deviations.Length;
            Span<V> x = owner.Plane(first).As<V>(powers.Length);
            Span<V> y = owner.Plane(isPair ? first + 1 : first).As<V>(powers.Length)[..x.Length];
            Span<V> power = powers.As<V>(powers.Length)[..x.Length];
            V ofX = owner.deviations[first];
            V ofY = isPair ? owner.deviations[first + 1] : 0;
            V isFirst = V.FromBits(first == 0 ? ulong.MaxValue : 0);
            V isLater = V.FromBits(first == 0 ? 0 : ulong.MaxValue);
            int perRow = x.Length / owner.Means.Length;
            int at = 0;
            foreach (Complex lineOfSight in owner.Means)
            {
                V meanOfX = isFirst & lineOfSight.Real;
                V meanOfY = isFirst & lineOfSight.Imaginary;
                for (int end = at + perRow; at < end; at++)
                {
                    V i = V.Fma(ofX, x[at], meanOfX);
                    V q = V.Fma(ofY, y[at], meanOfY);
                    power[at] = V.Fma(q, q, V.Fma(i, i, power[at] & isLater));
                }
            }
        }
    }

    /// <param name="plane">One process.</param>
    /// <param name="deviation">The standard deviation of its scattering.</param>
    /// <param name="means">The line of sight at each row.</param>
    /// <param name="part">The part of the line of sight to add: 0 for the real, 1 for the imaginary, −1 for none.</param>
    private readonly struct Scaling(AlignedBuffer plane, double deviation, Complex[] means, int part) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> rest = plane.As<V>(plane.Length);
            int perRow = rest.Length / means.Length;
            V scale = deviation;
            double ofReal = part == 0 ? 1 : 0;
            double ofImaginary = part == 1 ? 1 : 0;
            foreach (Complex lineOfSight in means)
            {
                V mean = (ofReal * lineOfSight.Real) + (ofImaginary * lineOfSight.Imaginary);
                foreach (ref V value in rest[..perRow])
                {
                    value = V.Fma(scale, value, mean);
                }

                rest = rest[perRow..];
            }
        }
    }

    private readonly struct Mixing(AlignedBuffer planes, int branches) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> gain = planes.As<V>(planes.Length);
            int perBranch = gain.Length / branches;
            Reflection<V> reflection = new(branches);
            for (int n = 0; n < perBranch; n++)
            {
                V others = default;
                for (int at = n + perBranch; at < gain.Length; at += perBranch)
                {
                    others += gain[at];
                }

                V shift = reflection.Shift(gain[n], others);
                gain[n] = reflection.First(gain[n], others);
                for (int at = n + perBranch; at < gain.Length; at += perBranch)
                {
                    gain[at] += shift;
                }
            }
        }
    }
}

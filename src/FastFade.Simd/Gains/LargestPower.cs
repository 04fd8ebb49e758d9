using System.Numerics;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Gains;

/// <summary>Scales, mixes and squares the antennas' I and Q, and selects the largest power, all in one pass.</summary>
/// <remarks>It gives the bits of the separate passes of <see cref="BranchGains"/>, in a third of their time.</remarks>
/// <param name="planes">The processes, of variance 1: I and Q of one eigenmode after another. There are at least two.</param>
/// <param name="deviations">Each one's standard deviation, as <see cref="ILanes{V}.Repeat"/> takes it.</param>
/// <param name="means">The line of sight at each row.</param>
/// <param name="powers">Receives a plane of powers.</param>
internal readonly struct LargestPower(AlignedBuffer planes, double[] deviations, Complex[] means, AlignedBuffer powers) : IKernel
{
    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        Span<V> power = powers.As<V>(powers.Length);
        Span<V> process = planes.As<V>(planes.Length);
        ReadOnlySpan<double> deviation = deviations;
        Reflection<V> reflection = new(deviation.Length / 2);
        int plane = power.Length;
        int perRow = plane / means.Length;
        V ofFirstI = V.Repeat(deviation[0]);
        V ofFirstQ = V.Repeat(deviation[1]);
        V ofSecondI = V.Repeat(deviation[2]);
        V ofSecondQ = V.Repeat(deviation[3]);
        int at = 0;
        foreach (Complex lineOfSight in means)
        {
            V meanI = lineOfSight.Real;
            V meanQ = lineOfSight.Imaginary;
            for (int end = at + perRow; at < end; at++)
            {
                // The second mode is kept out of the loops, which two antennas then skip.
                V firstI = V.Fma(ofFirstI, process[at], meanI);
                V firstQ = V.Fma(ofFirstQ, process[plane + at], meanQ);
                V secondI = ofSecondI * process[(2 * plane) + at];
                V secondQ = ofSecondQ * process[(3 * plane) + at];
                V othersI = secondI;
                V othersQ = secondQ;
                for (int i = 4; i < deviation.Length; i += 2)
                {
                    othersI += V.Repeat(deviation[i]) * process[(i * plane) + at];
                    othersQ += V.Repeat(deviation[i + 1]) * process[((i + 1) * plane) + at];
                }

                V shiftI = reflection.Shift(firstI, othersI);
                V shiftQ = reflection.Shift(firstQ, othersQ);
                V largest = Power(reflection.First(firstI, othersI), reflection.First(firstQ, othersQ));
                largest = V.Max(largest, Power(secondI + shiftI, secondQ + shiftQ));
                for (int i = 4; i < deviation.Length; i += 2)
                {
                    V modeI = V.Repeat(deviation[i]) * process[(i * plane) + at];
                    V modeQ = V.Repeat(deviation[i + 1]) * process[((i + 1) * plane) + at];
                    largest = V.Max(largest, Power(modeI + shiftI, modeQ + shiftQ));
                }

                power[at] = largest;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Power<V>(V i, V q)
        where V : unmanaged, ILanes<V> => V.Fma(q, q, i * i);
}

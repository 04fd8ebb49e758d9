using FastFade.Core.Special;
using FastFade.Core.Wideband;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Receivers;

/// <summary>
/// Makes one level L from the powers P of a message's subcarriers, for one vector of paths. Threads can share it.
/// </summary>
/// <remarks>
/// Each mapping has a measure F(a) of the numbers a·P, which is concave and rises with a. The level is S/a at the a where F meets
/// its value for a steady, flat channel of SNR S. Newton's steps rise steadily to that root from the a that the mean power gives.
/// A pass under EESM is costly and gives F'' at little more, so there the steps are Halley's.
/// </remarks>
internal sealed class EffectiveLevel
{
    /// <summary>
    /// A lane stops after a step of less than this share of a. Newton's leaves about its square, and Halley's its cube.
    /// </summary>
    private const double LastNewtonStep = 1e-4, LastHalleyStep = 2e-3;

    /// <summary>Three to six steps are usual. The limit only ends a lane whose powers are not numbers.</summary>
    private const int MaxSteps = 100;

    /// <summary>With S/β below this, EESM is the mean to six digits, and its own sum would have lost ten.</summary>
    private const double MinSharpness = 1e-6;

    private readonly Mapping kind;
    private readonly int subcarriers;

    /// <summary>
    /// S, or S/β under EESM; the value that F must meet; and a times the summed power, where all powers are equal.
    /// </summary>
    private readonly double sharpness, goal, firstGuess;

    /// <param name="mapping">The mapping.</param>
    /// <param name="subcarriers">Those of one try.</param>
    /// <param name="tries">The tries whose capacities add. EESM takes only one.</param>
    public EffectiveLevel(SnrMapping mapping, int subcarriers, int tries)
    {
        this.subcarriers = subcarriers;
        sharpness = mapping.Sharpness;
        kind = subcarriers * tries == 1 || sharpness < MinSharpness ? Mapping.Mean : mapping.Kind;
        double nats = Portable.Log(1 + sharpness);
        goal = kind == Mapping.Capacity ? subcarriers * nats : sharpness;
        firstGuess = subcarriers * (tries == 1 ? sharpness : tries * (Portable.Exp(nats / tries) - 1));
    }

    /// <summary>The level.</summary>
    /// <param name="powers">The tries one after another, each padded with zeros to an even number of rows.</param>
    [MethodImpl(Backends.HotLoop)]
    public V Of<V>(ReadOnlySpan<V> powers)
        where V : unmanaged, ILanes<V>
    {
        V sum = default;
        foreach (V power in powers)
        {
            sum += power;
        }

        if (kind == Mapping.Mean)
        {
            return sum * (1.0 / subcarriers);
        }

        // Each lane stops by itself, so that its bits do not depend on its neighbours.
        V lowest = (V)firstGuess / sum;
        V a = lowest;
        V lastStep = kind == Mapping.Capacity ? LastNewtonStep : LastHalleyStep;
        V isMoving = V.FromBits(ulong.MaxValue);
        for (int count = 0; count < MaxSteps && V.Any(isMoving); count++)
        {
            V step = StepAt(powers, a);
            a = VectorMath.AtLeast(a + (step & isMoving), lowest);
            isMoving &= V.Less(a * lastStep, VectorMath.Abs(step));
        }

        return (V)sharpness / a;
    }

    /// <summary>A number that lies on the same side of a threshold as the level does. It takes one pass, and no root.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Beside<V>(V threshold, ReadOnlySpan<V> powers)
        where V : unmanaged, ILanes<V>
    {
        if (kind == Mapping.Mean)
        {
            return Of(powers);
        }

        V a = (V)sharpness / threshold;
        V measure = kind == Mapping.Capacity ? Capacity(powers, a, out _) : Exponential(powers[..subcarriers], a, out _, out _);
        return threshold * measure * (1 / goal);
    }

    /// <summary>Σ ln(1 + a·P), as the logarithm of a product. The product rule gives its slope with no division.</summary>
    [MethodImpl(Backends.HotLoop)]
    private static V Capacity<V>(ReadOnlySpan<V> powers, V a, out V slope)
        where V : unmanaged, ILanes<V>
    {
        // Each of two products takes 8 factors at a time, which cannot overflow while they are below 1e37.
        const int RowsPerScaling = 16;
        V even = 1.0, odd = 1.0;
        V evenSlope = default, oddSlope = default, octaves = default;
        for (int first = 0; first < powers.Length; first += RowsPerScaling)
        {
            ReadOnlySpan<V> some = powers[first..Math.Min(first + RowsPerScaling, powers.Length)];
            for (int m = 1; m < some.Length; m += 2)
            {
                V evenFactor = V.Fma(a, some[m - 1], 1.0);
                V oddFactor = V.Fma(a, some[m], 1.0);
                evenSlope = V.Fma(evenSlope, evenFactor, even * some[m - 1]);
                oddSlope = V.Fma(oddSlope, oddFactor, odd * some[m]);
                even *= evenFactor;
                odd *= oddFactor;
            }

            octaves += ScaleDown(ref even, ref evenSlope) + ScaleDown(ref odd, ref oddSlope);
        }

        V product = even * odd;
        slope = V.Fma(evenSlope, odd, oddSlope * even) / product;
        return V.Fma(octaves, VectorMath.Ln2, VectorMath.Log(product));
    }

    /// <summary>Divides a product and its slope by the power of 2 that leaves it from 1 to 2, and gives that exponent.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V ScaleDown<V>(ref V product, ref V slope)
        where V : unmanaged, ILanes<V>
    {
        // To invert the bits of the exponent turns 2^e into 2^(1 − e).
        const ulong ExponentBits = 0x7FF0_0000_0000_0000;
        V exponent = V.Exponent(product);
        V factor = ((product & V.FromBits(ExponentBits)) ^ V.FromBits(ExponentBits)) * 0.5;
        product *= factor;
        slope *= factor;
        return exponent;
    }

    /// <summary>−ln of the mean of exp(−a·P). The weakest power is taken out first, so that the mean cannot underflow.</summary>
    [MethodImpl(Backends.HotLoop)]
    private static V Exponential<V>(ReadOnlySpan<V> powers, V a, out V slope, out V curvature)
        where V : unmanaged, ILanes<V>
    {
        V weakest = powers[0];
        foreach (V power in powers)
        {
            weakest = V.Min(weakest, power);
        }

        V sum = default, ofPowers = default, ofSquares = default;
        foreach (V power in powers)
        {
            V term = VectorMath.Exp(a * (weakest - power));
            sum += term;
            ofPowers = V.Fma(term, power, ofPowers);
            ofSquares = V.Fma(term * power, power, ofSquares);
        }

        slope = ofPowers / sum;
        curvature = V.Fma(slope, slope, -ofSquares / sum);
        return V.Fma(a, weakest, -VectorMath.Log(sum * (1.0 / powers.Length)));
    }

    [MethodImpl(AggressiveInlining)]
    private V StepAt<V>(ReadOnlySpan<V> powers, V a)
        where V : unmanaged, ILanes<V>
    {
        V slope;
        if (kind == Mapping.Capacity)
        {
            return ((V)goal - Capacity(powers, a, out slope)) / slope;
        }

        // Far from the root Halley's denominator can vanish, so his step is held to four times Newton's.
        const double MinDivisor = 0.25;
        V newton = ((V)goal - Exponential(powers[..subcarriers], a, out slope, out V curvature)) / slope;
        return newton / VectorMath.AtLeast(V.Fma(newton * 0.5, curvature / slope, 1.0), (V)MinDivisor);
    }
}

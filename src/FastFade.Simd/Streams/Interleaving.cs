using System.Numerics;
using System.Runtime.InteropServices;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Streams;

/// <summary>Moves one antenna's samples between a caller's signal, which has I beside Q, and two rows of floats.</summary>
/// <remarks>
/// Floats of a single antenna go in vectors, as the halves of 64-bit words. That only moves bits, so any width will do.
/// </remarks>
internal static class Interleaving
{
    /// <param name="signal">I and Q of the first sample, and all that follows them.</param>
    /// <param name="numbers">The numbers from one sample to the next.</param>
    /// <param name="i">Takes I of each sample.</param>
    /// <param name="q">Takes Q.</param>
    [MethodImpl(Backends.HotLoop)]
    public static void Split<T>(ReadOnlySpan<T> signal, int numbers, Span<float> i, Span<float> q)
        where T : unmanaged, IFloatingPoint<T>
    {
        ReadOnlySpan<Vector<ulong>> pairs = MemoryMarshal.Cast<T, Vector<ulong>>(signal);
        Span<Vector<uint>> ofI = MemoryMarshal.Cast<float, Vector<uint>>(i), ofQ = MemoryMarshal.Cast<float, Vector<uint>>(q);
        int vectors = IsPacked<T>(numbers) ? ofI.Length : 0;
        for (int n = 0; n < vectors; n++)
        {
            Vector<ulong> early = pairs[2 * n], late = pairs[(2 * n) + 1];
            ofI[n] = Vector.Narrow(early, late);
            ofQ[n] = Vector.Narrow(early >>> 32, late >>> 32);
        }

        for (int sample = vectors * Vector<uint>.Count; sample < i.Length; sample++)
        {
            i[sample] = float.CreateTruncating(signal[sample * numbers]);
            q[sample] = float.CreateTruncating(signal[(sample * numbers) + 1]);
        }
    }

    /// <summary>The reverse.</summary>
    [MethodImpl(Backends.HotLoop)]
    public static void Join<T>(ReadOnlySpan<float> i, ReadOnlySpan<float> q, Span<T> signal, int numbers)
        where T : unmanaged, IFloatingPoint<T>
    {
        Span<Vector<ulong>> pairs = MemoryMarshal.Cast<T, Vector<ulong>>(signal);
        ReadOnlySpan<Vector<uint>> ofI = MemoryMarshal.Cast<float, Vector<uint>>(i);
        ReadOnlySpan<Vector<uint>> ofQ = MemoryMarshal.Cast<float, Vector<uint>>(q);
        int vectors = IsPacked<T>(numbers) ? ofI.Length : 0;
        for (int n = 0; n < vectors; n++)
        {
            pairs[2 * n] = Vector.WidenLower(ofI[n]) | (Vector.WidenLower(ofQ[n]) << 32);
            pairs[(2 * n) + 1] = Vector.WidenUpper(ofI[n]) | (Vector.WidenUpper(ofQ[n]) << 32);
        }

        for (int sample = vectors * Vector<uint>.Count; sample < i.Length; sample++)
        {
            signal[sample * numbers] = T.CreateTruncating(i[sample]);
            signal[(sample * numbers) + 1] = T.CreateTruncating(q[sample]);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static bool IsPacked<T>(int numbers) => typeof(T) == typeof(float) && numbers == 2 && BitConverter.IsLittleEndian;
}

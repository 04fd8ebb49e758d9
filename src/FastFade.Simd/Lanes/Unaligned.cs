namespace FastFade.Simd.Lanes;

/// <summary>Vectors that begin at any number of a row, for kernels whose lanes lie along time. No index is checked.</summary>
internal static class Unaligned
{
    [MethodImpl(AggressiveInlining)]
    public static V Load<V, T>(ref T row, nint index) =>
        Unsafe.ReadUnaligned<V>(ref Unsafe.As<T, byte>(ref Unsafe.Add(ref row, index)));

    [MethodImpl(AggressiveInlining)]
    public static void Store<V, T>(ref T row, nint index, V value) =>
        Unsafe.WriteUnaligned(ref Unsafe.As<T, byte>(ref Unsafe.Add(ref row, index)), value);
}

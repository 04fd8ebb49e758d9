using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastFade.Simd.Lanes;

/// <summary>Two doubles or four floats in a 128-bit vector.</summary>
internal readonly struct Lanes128<T>(Vector128<T> values) : IHalfLanes<Lanes128<T>>
    where T : unmanaged
{
    private readonly Vector128<T> values = values;

    public static int Count => Vector128<T>.Count;

    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(T) == typeof(float);
    }

    public static Lanes128<T> Indices => IsSingle ? Of(Vector128<uint>.Indices) : Of(Vector128<ulong>.Indices);

    private Vector128<ulong> Words => values.AsUInt64();

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes128<T>(double value) =>
        typeof(T) == typeof(float) ? Of(Vector128.Create((float)value)) : Of(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator +(Lanes128<T> a, Lanes128<T> b) => new(a.values + b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator -(Lanes128<T> a, Lanes128<T> b) => new(a.values - b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator *(Lanes128<T> a, Lanes128<T> b) => new(a.values * b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator /(Lanes128<T> a, Lanes128<T> b) => new(a.values / b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator -(Lanes128<T> a) => new(-a.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator &(Lanes128<T> a, Lanes128<T> b) => Of(a.Words & b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator |(Lanes128<T> a, Lanes128<T> b) => Of(a.Words | b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator ^(Lanes128<T> a, Lanes128<T> b) => Of(a.Words ^ b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator <<(Lanes128<T> a, int count) => new(a.values << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator >>>(Lanes128<T> a, int count) => new(a.values >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Fma(Lanes128<T> a, Lanes128<T> b, Lanes128<T> c) =>
        typeof(T) == typeof(float)
            ? Of(Vector128.FusedMultiplyAdd(a.values.AsSingle(), b.values.AsSingle(), c.values.AsSingle()))
            : Of(Vector128.FusedMultiplyAdd(a.values.AsDouble(), b.values.AsDouble(), c.values.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Sqrt(Lanes128<T> a) => new(Vector128.Sqrt(a.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Floor(Lanes128<T> a) =>
        typeof(T) == typeof(float) ? Of(Vector128.Floor(a.values.AsSingle())) : Of(Vector128.Floor(a.values.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Min(Lanes128<T> a, Lanes128<T> b) => new(Vector128.MinNative(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Max(Lanes128<T> a, Lanes128<T> b) => new(Vector128.MaxNative(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Repeat(double bits) => Of(Vector128.Create(bits));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Permute(Lanes128<T> values, Lanes128<T> picks) =>
        Of(Vector128.ShuffleNative(values.values.AsSingle(), picks.values.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> HighHalves(Lanes128<T> a, Lanes128<T> b) => Sse.IsSupported
        ? Of(Sse.Shuffle(a.values.AsSingle(), b.values.AsSingle(), 0b11_01_11_01))
        : Of((a.Words >>> 32) | (b.Words & Vector128.Create(0xFFFF_FFFF_0000_0000)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> LowHalves(Lanes128<T> a, Lanes128<T> b) => Sse.IsSupported
        ? Of(Sse.Shuffle(a.values.AsSingle(), b.values.AsSingle(), 0b10_00_10_00))
        : Of((a.Words & Vector128.Create(0xFFFF_FFFFUL)) | (b.Words << 32));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> FromInteger(Lanes128<T> a) => Of(Vector128.ConvertToSingle(a.values.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Exponent(Lanes128<T> a)
    {
        if (!Avx512F.VL.IsSupported)
        {
            return VectorMath.ExponentFromBits(a);
        }

        if (typeof(T) == typeof(float))
        {
            return Of(Avx512F.VL.GetExponent(a.values.AsSingle()));
        }

        return Of(Avx512F.VL.GetExponent(a.values.AsDouble()));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Less(Lanes128<T> a, Lanes128<T> b) => new(Vector128.LessThan(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> SelectBySign(Lanes128<T> sign, Lanes128<T> then, Lanes128<T> otherwise)
    {
        if (!Sse41.IsSupported)
        {
            return Select(new(Vector128.IsNegative(sign.values)), then, otherwise);
        }

        if (typeof(T) == typeof(float))
        {
            return Of(Sse41.BlendVariable(otherwise.values.AsSingle(), then.values.AsSingle(), sign.values.AsSingle()));
        }

        return Of(Sse41.BlendVariable(otherwise.values.AsDouble(), then.values.AsDouble(), sign.values.AsDouble()));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Select(Lanes128<T> mask, Lanes128<T> then, Lanes128<T> otherwise) =>
        new(Vector128.ConditionalSelect(mask.values, then.values, otherwise.values));

    [MethodImpl(AggressiveInlining)]
    public static uint Signs(Lanes128<T> mask) => mask.values.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> FromBits(ulong word) =>
        typeof(T) == typeof(float) ? Of(Vector128.Create((uint)word)) : Of(Vector128.Create(word));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> AddBits(Lanes128<T> a, Lanes128<T> b) =>
        typeof(T) == typeof(float) ? Of(a.values.AsUInt32() + b.values.AsUInt32()) : Of(a.Words + b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> MultiplyBits(Lanes128<T> a, Lanes128<T> b) =>
        typeof(T) == typeof(float) ? Of(a.values.AsUInt32() * b.values.AsUInt32()) : Of(a.Words * b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> ReverseBytes(Lanes128<T> a) =>
        Of(Vector128.Shuffle(a.values.AsByte(), Vector128<byte>.Indices ^ Vector128.Create((byte)(Unsafe.SizeOf<T>() - 1))));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> RotateBits(Lanes128<T> a, [ConstantExpected] byte left)
    {
        if (!Avx512F.VL.IsSupported)
        {
            return (a << left) | (a >>> ((8 * Unsafe.SizeOf<T>()) - left));
        }

        if (typeof(T) == typeof(float))
        {
            return Of(Avx512F.VL.RotateLeft(a.values.AsUInt32(), left));
        }

        return Of(Avx512F.VL.RotateLeft(a.Words, left));
    }

    [MethodImpl(AggressiveInlining)]
    private static Lanes128<T> Of<TFrom>(Vector128<TFrom> bits) => new(bits.As<TFrom, T>());
}

using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastFade.Simd.Lanes;

/// <summary>Four doubles or eight floats in a 256-bit vector.</summary>
internal readonly struct Lanes256<T>(Vector256<T> values) : IHalfLanes<Lanes256<T>>
    where T : unmanaged
{
    private readonly Vector256<T> values = values;

    public static int Count => Vector256<T>.Count;

    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(T) == typeof(float);
    }

    public static Lanes256<T> Indices => IsSingle ? Of(Vector256<uint>.Indices) : Of(Vector256<ulong>.Indices);

    private Vector256<ulong> Words => values.AsUInt64();

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes256<T>(double value) =>
        typeof(T) == typeof(float) ? Of(Vector256.Create((float)value)) : Of(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator +(Lanes256<T> a, Lanes256<T> b) => new(a.values + b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator -(Lanes256<T> a, Lanes256<T> b) => new(a.values - b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator *(Lanes256<T> a, Lanes256<T> b) => new(a.values * b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator /(Lanes256<T> a, Lanes256<T> b) => new(a.values / b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator -(Lanes256<T> a) => new(-a.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator &(Lanes256<T> a, Lanes256<T> b) => Of(a.Words & b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator |(Lanes256<T> a, Lanes256<T> b) => Of(a.Words | b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator ^(Lanes256<T> a, Lanes256<T> b) => Of(a.Words ^ b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator <<(Lanes256<T> a, int count) => new(a.values << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator >>>(Lanes256<T> a, int count) => new(a.values >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Fma(Lanes256<T> a, Lanes256<T> b, Lanes256<T> c) =>
        typeof(T) == typeof(float)
            ? Of(Vector256.FusedMultiplyAdd(a.values.AsSingle(), b.values.AsSingle(), c.values.AsSingle()))
            : Of(Vector256.FusedMultiplyAdd(a.values.AsDouble(), b.values.AsDouble(), c.values.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Sqrt(Lanes256<T> a) => new(Vector256.Sqrt(a.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Floor(Lanes256<T> a) =>
        typeof(T) == typeof(float) ? Of(Vector256.Floor(a.values.AsSingle())) : Of(Vector256.Floor(a.values.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Min(Lanes256<T> a, Lanes256<T> b) => new(Vector256.MinNative(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Max(Lanes256<T> a, Lanes256<T> b) => new(Vector256.MaxNative(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> AtLeast(Lanes256<T> x, Lanes256<T> floor) => typeof(T) == typeof(double) && Avx.IsSupported
        ? Of(Avx.Max(x.values.AsDouble(), floor.values.AsDouble()))
        : Select(Less(floor, x), x, floor);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> AtMost(Lanes256<T> x, Lanes256<T> ceiling) => typeof(T) == typeof(double) && Avx.IsSupported
        ? Of(Avx.Min(x.values.AsDouble(), ceiling.values.AsDouble()))
        : Select(Less(x, ceiling), x, ceiling);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Repeat(double bits) => Of(Vector256.Create(bits));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Permute(Lanes256<T> values, Lanes256<T> picks) =>
        Of(Vector256.ShuffleNative(values.values.AsSingle(), picks.values.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> HighHalves(Lanes256<T> a, Lanes256<T> b) => Avx.IsSupported
        ? Of(Avx.Shuffle(a.values.AsSingle(), b.values.AsSingle(), 0b11_01_11_01))
        : Of((a.Words >>> 32) | (b.Words & Vector256.Create(0xFFFF_FFFF_0000_0000)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> LowHalves(Lanes256<T> a, Lanes256<T> b) => Avx.IsSupported
        ? Of(Avx.Shuffle(a.values.AsSingle(), b.values.AsSingle(), 0b10_00_10_00))
        : Of((a.Words & Vector256.Create(0xFFFF_FFFFUL)) | (b.Words << 32));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> FromInteger(Lanes256<T> a) => Of(Vector256.ConvertToSingle(a.values.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Exponent(Lanes256<T> a)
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
    public static Lanes256<T> Less(Lanes256<T> a, Lanes256<T> b) => new(Vector256.LessThan(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> SelectBySign(Lanes256<T> sign, Lanes256<T> then, Lanes256<T> otherwise)
    {
        if (!Avx.IsSupported)
        {
            return Select(new(Vector256.IsNegative(sign.values)), then, otherwise);
        }

        if (typeof(T) == typeof(float))
        {
            return Of(Avx.BlendVariable(otherwise.values.AsSingle(), then.values.AsSingle(), sign.values.AsSingle()));
        }

        return Of(Avx.BlendVariable(otherwise.values.AsDouble(), then.values.AsDouble(), sign.values.AsDouble()));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Select(Lanes256<T> mask, Lanes256<T> then, Lanes256<T> otherwise) =>
        new(Vector256.ConditionalSelect(mask.values, then.values, otherwise.values));

    [MethodImpl(AggressiveInlining)]
    public static uint Signs(Lanes256<T> mask) => mask.values.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> FromBits(ulong word) =>
        typeof(T) == typeof(float) ? Of(Vector256.Create((uint)word)) : Of(Vector256.Create(word));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> AddBits(Lanes256<T> a, Lanes256<T> b) =>
        typeof(T) == typeof(float) ? Of(a.values.AsUInt32() + b.values.AsUInt32()) : Of(a.Words + b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> MultiplyBits(Lanes256<T> a, Lanes256<T> b) =>
        typeof(T) == typeof(float) ? Of(a.values.AsUInt32() * b.values.AsUInt32()) : Of(a.Words * b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> ReverseBytes(Lanes256<T> a) =>
        Of(Vector256.Shuffle(a.values.AsByte(), Vector256<byte>.Indices ^ Vector256.Create((byte)(Unsafe.SizeOf<T>() - 1))));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> RotateBits(Lanes256<T> a, [ConstantExpected] byte left)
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
    private static Lanes256<T> Of<TFrom>(Vector256<TFrom> bits) => new(bits.As<TFrom, T>());
}

using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastFade.Simd.Lanes;

/// <summary>Eight doubles or sixteen floats in a 512-bit vector.</summary>
internal readonly struct Lanes512<T>(Vector512<T> values) : IHalfLanes<Lanes512<T>>
    where T : unmanaged
{
    /// <summary>The truth tables of the three operands of ternary logic.</summary>
    private const byte A = 0xF0, B = 0xCC, C = 0xAA;

    /// <summary>The control bits of the range instruction.</summary>
    private const byte SmallerMagnitudeWithNoSign = 0b10_10;

    private readonly Vector512<T> values = values;

    public static int Count => Vector512<T>.Count;

    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(T) == typeof(float);
    }

    public static Lanes512<T> Indices => IsSingle ? Of(Vector512<uint>.Indices) : Of(Vector512<ulong>.Indices);

    private Vector512<ulong> Words => values.AsUInt64();

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes512<T>(double value) =>
        typeof(T) == typeof(float) ? Of(Vector512.Create((float)value)) : Of(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator +(Lanes512<T> a, Lanes512<T> b) => new(a.values + b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator -(Lanes512<T> a, Lanes512<T> b) => new(a.values - b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator *(Lanes512<T> a, Lanes512<T> b) => new(a.values * b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator /(Lanes512<T> a, Lanes512<T> b) => new(a.values / b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator -(Lanes512<T> a) => new(-a.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator &(Lanes512<T> a, Lanes512<T> b) => Of(a.Words & b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator |(Lanes512<T> a, Lanes512<T> b) => Of(a.Words | b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator ^(Lanes512<T> a, Lanes512<T> b) => Of(a.Words ^ b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator <<(Lanes512<T> a, int count) => new(a.values << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator >>>(Lanes512<T> a, int count) => new(a.values >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Fma(Lanes512<T> a, Lanes512<T> b, Lanes512<T> c) =>
        typeof(T) == typeof(float)
            ? Of(Vector512.FusedMultiplyAdd(a.values.AsSingle(), b.values.AsSingle(), c.values.AsSingle()))
            : Of(Vector512.FusedMultiplyAdd(a.values.AsDouble(), b.values.AsDouble(), c.values.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Sqrt(Lanes512<T> a) => new(Vector512.Sqrt(a.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Floor(Lanes512<T> a) =>
        typeof(T) == typeof(float) ? Of(Vector512.Floor(a.values.AsSingle())) : Of(Vector512.Floor(a.values.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Min(Lanes512<T> a, Lanes512<T> b) => new(Vector512.MinNative(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Max(Lanes512<T> a, Lanes512<T> b) => new(Vector512.MaxNative(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> AtLeast(Lanes512<T> x, Lanes512<T> floor) => typeof(T) == typeof(double) && Avx512F.IsSupported
        ? Of(Avx512F.Max(x.values.AsDouble(), floor.values.AsDouble()))
        : Select(Less(floor, x), x, floor);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> AtMost(Lanes512<T> x, Lanes512<T> ceiling) => typeof(T) == typeof(double) && Avx512F.IsSupported
        ? Of(Avx512F.Min(x.values.AsDouble(), ceiling.values.AsDouble()))
        : Select(Less(x, ceiling), x, ceiling);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Repeat(double bits) => Of(Vector512.Create(bits));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Permute(Lanes512<T> values, Lanes512<T> picks) =>
        Of(Vector512.ShuffleNative(values.values.AsSingle(), picks.values.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> HighHalves(Lanes512<T> a, Lanes512<T> b) => Avx512F.IsSupported
        ? Of(Avx512F.Shuffle(a.values.AsSingle(), b.values.AsSingle(), 0b11_01_11_01))
        : Of((a.Words >>> 32) | (b.Words & Vector512.Create(0xFFFF_FFFF_0000_0000)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> LowHalves(Lanes512<T> a, Lanes512<T> b) => Avx512F.IsSupported
        ? Of(Avx512F.Shuffle(a.values.AsSingle(), b.values.AsSingle(), 0b10_00_10_00))
        : Of((a.Words & Vector512.Create(0xFFFF_FFFFUL)) | (b.Words << 32));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> FromInteger(Lanes512<T> a) => Of(Vector512.ConvertToSingle(a.values.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Exponent(Lanes512<T> a)
    {
        if (!Avx512F.IsSupported)
        {
            return VectorMath.ExponentFromBits(a);
        }

        if (typeof(T) == typeof(float))
        {
            return Of(Avx512F.GetExponent(a.values.AsSingle()));
        }

        return Of(Avx512F.GetExponent(a.values.AsDouble()));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Less(Lanes512<T> a, Lanes512<T> b) => new(Vector512.LessThan(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> SelectBySign(Lanes512<T> sign, Lanes512<T> then, Lanes512<T> otherwise)
    {
        if (!Avx512F.IsSupported)
        {
            return Select(IsSingle ? Of(sign.values.AsInt32() >> 31) : Of(sign.values.AsInt64() >> 63), then, otherwise);
        }

        if (typeof(T) == typeof(float))
        {
            return Of(Avx512F.BlendVariable(otherwise.values.AsSingle(), then.values.AsSingle(), sign.values.AsSingle()));
        }

        return Of(Avx512F.BlendVariable(otherwise.values.AsDouble(), then.values.AsDouble(), sign.values.AsDouble()));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> MinAbs(Lanes512<T> a, Lanes512<T> b) => typeof(T) == typeof(float) && Avx512DQ.IsSupported
        ? Of(Avx512DQ.Range(a.values.AsSingle(), b.values.AsSingle(), SmallerMagnitudeWithNoSign))
        : Min(a, VectorMath.Abs(b));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> CountLess(Lanes512<T> count, Lanes512<T> a, Lanes512<T> b) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.values, b.values), count.values + Vector512<T>.One, count.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Xor(Lanes512<T> a, Lanes512<T> b, Lanes512<T> c) =>
        Avx512F.IsSupported ? Of(Avx512F.TernaryLogic(a.Words, b.Words, c.Words, A ^ B ^ C)) : a ^ b ^ c;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> XorMasked(Lanes512<T> a, Lanes512<T> b, Lanes512<T> mask) =>
        Avx512F.IsSupported ? Of(Avx512F.TernaryLogic(a.Words, b.Words, mask.Words, A ^ (B & C))) : a ^ (b & mask);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Select(Lanes512<T> mask, Lanes512<T> then, Lanes512<T> otherwise) =>
        new(Vector512.ConditionalSelect(mask.values, then.values, otherwise.values));

    [MethodImpl(AggressiveInlining)]
    public static uint Signs(Lanes512<T> mask) => (uint)mask.values.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> FromBits(ulong word) =>
        typeof(T) == typeof(float) ? Of(Vector512.Create((uint)word)) : Of(Vector512.Create(word));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> AddBits(Lanes512<T> a, Lanes512<T> b) =>
        typeof(T) == typeof(float) ? Of(a.values.AsUInt32() + b.values.AsUInt32()) : Of(a.Words + b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> MultiplyBits(Lanes512<T> a, Lanes512<T> b) =>
        typeof(T) == typeof(float) ? Of(a.values.AsUInt32() * b.values.AsUInt32()) : Of(a.Words * b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> ReverseBytes(Lanes512<T> a) =>
        Avx512BW.IsSupported
            ? Of(Avx512BW.Shuffle(a.values.AsByte(), Vector512<byte>.Indices ^ Vector512.Create((byte)(Unsafe.SizeOf<T>() - 1))))
            : Of(
                Vector512.Shuffle(a.values.AsByte(), Vector512<byte>.Indices ^ Vector512.Create((byte)(Unsafe.SizeOf<T>() - 1))));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> RotateBits(Lanes512<T> a, [ConstantExpected] byte left)
    {
        if (!Avx512F.IsSupported)
        {
            return (a << left) | (a >>> ((8 * Unsafe.SizeOf<T>()) - left));
        }

        if (typeof(T) == typeof(float))
        {
            return Of(Avx512F.RotateLeft(a.values.AsUInt32(), left));
        }

        return Of(Avx512F.RotateLeft(a.Words, left));
    }

    [MethodImpl(AggressiveInlining)]
    private static Lanes512<T> Of<TFrom>(Vector512<TFrom> bits) => new(bits.As<TFrom, T>());
}

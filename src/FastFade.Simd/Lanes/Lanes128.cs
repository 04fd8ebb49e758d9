using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastFade;

/// <summary>Two doubles in a 128-bit vector.</summary>
internal readonly struct Lanes128(Vector128<double> values) : ILanes<Lanes128>
{
    private readonly Vector128<double> values = values;

    public static int Count => Vector128<double>.Count;

    public static Lanes128 Indices => Of(Vector128<ulong>.Indices);

    private Vector128<ulong> Words => values.AsUInt64();

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes128(double value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.values + b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.values - b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.values * b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.values / b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 a) => new(-a.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator &(Lanes128 a, Lanes128 b) => Of(a.Words & b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator |(Lanes128 a, Lanes128 b) => Of(a.Words | b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator ^(Lanes128 a, Lanes128 b) => Of(a.Words ^ b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator <<(Lanes128 a, int count) => Of(a.Words << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator >>>(Lanes128 a, int count) => Of(a.Words >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Fma(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Vector128.FusedMultiplyAdd(a.values, b.values, c.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Exponent(Lanes128 a) =>
        Avx512F.VL.IsSupported ? new(Avx512F.VL.GetExponent(a.values)) : VectorMath.ExponentFromBits(a);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Less(Lanes128 a, Lanes128 b) => new(Vector128.LessThan(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 SelectBySign(Lanes128 sign, Lanes128 then, Lanes128 otherwise) =>
        Sse41.IsSupported
            ? new(Sse41.BlendVariable(otherwise.values, then.values, sign.values))
            : Select(new(Vector128.IsNegative(sign.values)), then, otherwise);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AddWhere(Lanes128 mask, Lanes128 a, Lanes128 b) => a + (mask & b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Select(Lanes128 mask, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(mask.values, then.values, otherwise.values));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Lanes128 mask) => mask.values.ExtractMostSignificantBits() != 0;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 FromBits(ulong word) => Of(Vector128.Create(word));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AddBits(Lanes128 a, Lanes128 b) => Of(a.Words + b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyBits(Lanes128 a, Lanes128 b) => Of(a.Words * b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 ReverseBytes(Lanes128 a) =>
        new(Vector128.Shuffle(a.values.AsByte(), Vector128<byte>.Indices ^ Vector128.Create((byte)7)).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 RotateBits(Lanes128 a, [ConstantExpected] byte left) =>
        Avx512F.VL.IsSupported ? Of(Avx512F.VL.RotateLeft(a.Words, left)) : (a << left) | (a >>> (64 - left));

    [MethodImpl(AggressiveInlining)]
    private static Lanes128 Of(Vector128<ulong> words) => new(words.AsDouble());
}

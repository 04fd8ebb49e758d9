using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastFade;

/// <summary>Four doubles in a 256-bit vector.</summary>
internal readonly struct Lanes256(Vector256<double> values) : ILanes<Lanes256>
{
    private readonly Vector256<double> values = values;

    public static int Count => Vector256<double>.Count;

    public static Lanes256 Indices => Of(Vector256<ulong>.Indices);

    private Vector256<ulong> Words => values.AsUInt64();

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes256(double value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.values + b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.values - b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.values * b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.values / b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 a) => new(-a.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator &(Lanes256 a, Lanes256 b) => Of(a.Words & b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator |(Lanes256 a, Lanes256 b) => Of(a.Words | b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator ^(Lanes256 a, Lanes256 b) => Of(a.Words ^ b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator <<(Lanes256 a, int count) => Of(a.Words << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator >>>(Lanes256 a, int count) => Of(a.Words >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Fma(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.FusedMultiplyAdd(a.values, b.values, c.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Exponent(Lanes256 a) =>
        Avx512F.VL.IsSupported ? new(Avx512F.VL.GetExponent(a.values)) : VectorMath.ExponentFromBits(a);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Less(Lanes256 a, Lanes256 b) => new(Vector256.LessThan(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 SelectBySign(Lanes256 sign, Lanes256 then, Lanes256 otherwise) =>
        Avx.IsSupported
            ? new(Avx.BlendVariable(otherwise.values, then.values, sign.values))
            : Select(new(Vector256.IsNegative(sign.values)), then, otherwise);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AddWhere(Lanes256 mask, Lanes256 a, Lanes256 b) => a + (mask & b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Select(Lanes256 mask, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(mask.values, then.values, otherwise.values));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Lanes256 mask) => mask.values.ExtractMostSignificantBits() != 0;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 FromBits(ulong word) => Of(Vector256.Create(word));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AddBits(Lanes256 a, Lanes256 b) => Of(a.Words + b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyBits(Lanes256 a, Lanes256 b) => Of(a.Words * b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 ReverseBytes(Lanes256 a) =>
        new(Vector256.Shuffle(a.values.AsByte(), Vector256<byte>.Indices ^ Vector256.Create((byte)7)).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 RotateBits(Lanes256 a, [ConstantExpected] byte left) =>
        Avx512F.VL.IsSupported ? Of(Avx512F.VL.RotateLeft(a.Words, left)) : (a << left) | (a >>> (64 - left));

    [MethodImpl(AggressiveInlining)]
    private static Lanes256 Of(Vector256<ulong> words) => new(words.AsDouble());
}

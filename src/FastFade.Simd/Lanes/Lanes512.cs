using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastFade;

/// <summary>Eight doubles in a 512-bit vector.</summary>
internal readonly struct Lanes512(Vector512<double> values) : ILanes<Lanes512>
{
    private readonly Vector512<double> values = values;

    public static int Count => Vector512<double>.Count;

    public static Lanes512 Indices => Of(Vector512<ulong>.Indices);

    private Vector512<ulong> Words => values.AsUInt64();

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes512(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.values + b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.values - b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.values * b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.values / b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 a) => new(-a.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator &(Lanes512 a, Lanes512 b) => Of(a.Words & b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator |(Lanes512 a, Lanes512 b) => Of(a.Words | b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator ^(Lanes512 a, Lanes512 b) => Of(a.Words ^ b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator <<(Lanes512 a, int count) => Of(a.Words << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator >>>(Lanes512 a, int count) => Of(a.Words >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.FusedMultiplyAdd(a.values, b.values, c.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Exponent(Lanes512 a) =>
        Avx512F.IsSupported ? new(Avx512F.GetExponent(a.values)) : VectorMath.ExponentFromBits(a);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Less(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SelectBySign(Lanes512 sign, Lanes512 then, Lanes512 otherwise) =>
        Select(Of((sign.values.AsInt64() >> 63).AsUInt64()), then, otherwise);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AddWhere(Lanes512 mask, Lanes512 a, Lanes512 b) => Select(mask, a + b, a);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Select(Lanes512 mask, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(mask.values, then.values, otherwise.values));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Lanes512 mask) => mask.values.ExtractMostSignificantBits() != 0;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 FromBits(ulong word) => Of(Vector512.Create(word));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AddBits(Lanes512 a, Lanes512 b) => Of(a.Words + b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyBits(Lanes512 a, Lanes512 b) => Of(a.Words * b.Words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ReverseBytes(Lanes512 a) =>
        Avx512BW.IsSupported
            ? new(Avx512BW.Shuffle(a.values.AsByte(), Vector512<byte>.Indices ^ Vector512.Create((byte)7)).AsDouble())
            : new(Vector512.Shuffle(a.values.AsByte(), Vector512<byte>.Indices ^ Vector512.Create((byte)7)).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 RotateBits(Lanes512 a, [ConstantExpected] byte left) =>
        Avx512F.IsSupported ? Of(Avx512F.RotateLeft(a.Words, left)) : (a << left) | (a >>> (64 - left));

    [MethodImpl(AggressiveInlining)]
    private static Lanes512 Of(Vector512<ulong> words) => new(words.AsDouble());
}

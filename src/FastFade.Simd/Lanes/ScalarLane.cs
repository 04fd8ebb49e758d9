using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;

namespace FastFade.Simd.Lanes;

/// <summary>One double, for CPUs with no vectors and for running a kernel's formula on a single value.</summary>
internal readonly struct ScalarLane(double value) : ILanes<ScalarLane>
{
    private readonly double value = value;

    public static int Count => 1;

    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => false;
    }

    public static ScalarLane Indices => default;

    public double Value => value;

    public ulong Word => BitConverter.DoubleToUInt64Bits(value);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator ScalarLane(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator +(ScalarLane a, ScalarLane b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator -(ScalarLane a, ScalarLane b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator *(ScalarLane a, ScalarLane b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator /(ScalarLane a, ScalarLane b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator -(ScalarLane a) => new(-a.value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator &(ScalarLane a, ScalarLane b) => FromBits(a.Word & b.Word);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator |(ScalarLane a, ScalarLane b) => FromBits(a.Word | b.Word);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator ^(ScalarLane a, ScalarLane b) => FromBits(a.Word ^ b.Word);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator <<(ScalarLane a, int count) => FromBits(a.Word << count);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator >>>(ScalarLane a, int count) => FromBits(a.Word >>> count);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Fma(ScalarLane a, ScalarLane b, ScalarLane c) =>
        new(Math.FusedMultiplyAdd(a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Sqrt(ScalarLane a) => new(Math.Sqrt(a.value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Floor(ScalarLane a) => new(Math.Floor(a.value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Min(ScalarLane a, ScalarLane b) => new(double.MinNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Max(ScalarLane a, ScalarLane b) => new(double.MaxNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Repeat(double bits) => new(bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Permute(ScalarLane values, ScalarLane picks) => values;

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Exponent(ScalarLane a) => new((long)(a.Word >>> 52) - 1023);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Less(ScalarLane a, ScalarLane b) => FromBits((ulong)-(a.value < b.value ? 1L : 0L));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane SelectBySign(ScalarLane sign, ScalarLane then, ScalarLane otherwise) =>
        Select(FromBits((ulong)((long)sign.Word >> 63)), then, otherwise);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Select(ScalarLane mask, ScalarLane then, ScalarLane otherwise) =>
        FromBits((mask.Word & then.Word) | (~mask.Word & otherwise.Word));

    [MethodImpl(AggressiveInlining)]
    public static uint Signs(ScalarLane mask) => (uint)(mask.Word >>> 63);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane FromBits(ulong word) => new(BitConverter.UInt64BitsToDouble(word));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane AddBits(ScalarLane a, ScalarLane b) => FromBits(a.Word + b.Word);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane MultiplyBits(ScalarLane a, ScalarLane b) => FromBits(a.Word * b.Word);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane ReverseBytes(ScalarLane a) => FromBits(BinaryPrimitives.ReverseEndianness(a.Word));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane RotateBits(ScalarLane a, [ConstantExpected] byte left) =>
        FromBits(ulong.RotateLeft(a.Word, left));
}

using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;

namespace FastFade.Simd.Lanes;

/// <summary>Two floats in the space of one double, so that the scalar back end has one layout in both precisions.</summary>
internal readonly struct SinglePair(float low, float high) : ILanes<SinglePair>
{
    private readonly float low = low, high = high;

    public static int Count => 2;

    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => true;
    }

    public static SinglePair Indices => Of(0, 1);

    private uint Low => BitConverter.SingleToUInt32Bits(low);

    private uint High => BitConverter.SingleToUInt32Bits(high);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator SinglePair(double value) => new((float)value, (float)value);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair operator +(SinglePair a, SinglePair b) => new(a.low + b.low, a.high + b.high);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair operator -(SinglePair a, SinglePair b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair operator *(SinglePair a, SinglePair b) => new(a.low * b.low, a.high * b.high);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair operator /(SinglePair a, SinglePair b) => new(a.low / b.low, a.high / b.high);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair operator -(SinglePair a) => new(-a.low, -a.high);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair operator &(SinglePair a, SinglePair b) => Of(a.Low & b.Low, a.High & b.High);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair operator |(SinglePair a, SinglePair b) => Of(a.Low | b.Low, a.High | b.High);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair operator ^(SinglePair a, SinglePair b) => Of(a.Low ^ b.Low, a.High ^ b.High);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair operator <<(SinglePair a, int count) => Of(a.Low << count, a.High << count);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair operator >>>(SinglePair a, int count) => Of(a.Low >>> count, a.High >>> count);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair Fma(SinglePair a, SinglePair b, SinglePair c) =>
        new(MathF.FusedMultiplyAdd(a.low, b.low, c.low), MathF.FusedMultiplyAdd(a.high, b.high, c.high));

    [MethodImpl(AggressiveInlining)]
    public static SinglePair Sqrt(SinglePair a) => new(MathF.Sqrt(a.low), MathF.Sqrt(a.high));

    [MethodImpl(AggressiveInlining)]
    public static SinglePair Floor(SinglePair a) => new(MathF.Floor(a.low), MathF.Floor(a.high));

    [MethodImpl(AggressiveInlining)]
    public static SinglePair Min(SinglePair a, SinglePair b) =>
        new(float.MinNative(a.low, b.low), float.MinNative(a.high, b.high));

    [MethodImpl(AggressiveInlining)]
    public static SinglePair Max(SinglePair a, SinglePair b) =>
        new(float.MaxNative(a.low, b.low), float.MaxNative(a.high, b.high));

    [MethodImpl(AggressiveInlining)]
    public static SinglePair Repeat(double bits) => Unsafe.BitCast<double, SinglePair>(bits);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair Permute(SinglePair values, SinglePair picks) =>
        new(picks.Low == 0 ? values.low : values.high, picks.High == 0 ? values.low : values.high);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair Exponent(SinglePair a) => VectorMath.ExponentFromBits(a);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair Less(SinglePair a, SinglePair b) =>
        Of((uint)-(a.low < b.low ? 1 : 0), (uint)-(a.high < b.high ? 1 : 0));

    [MethodImpl(AggressiveInlining)]
    public static SinglePair SelectBySign(SinglePair sign, SinglePair then, SinglePair otherwise) =>
        Select(Of((uint)((int)sign.Low >> 31), (uint)((int)sign.High >> 31)), then, otherwise);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair Select(SinglePair mask, SinglePair then, SinglePair otherwise) =>
        otherwise ^ (mask & (then ^ otherwise));

    [MethodImpl(AggressiveInlining)]
    public static uint Signs(SinglePair mask) => (mask.Low >>> 31) | (mask.High >>> 31 << 1);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair FromBits(ulong word) => Of((uint)word, (uint)word);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair AddBits(SinglePair a, SinglePair b) => Of(a.Low + b.Low, a.High + b.High);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair MultiplyBits(SinglePair a, SinglePair b) => Of(a.Low * b.Low, a.High * b.High);

    [MethodImpl(AggressiveInlining)]
    public static SinglePair ReverseBytes(SinglePair a) =>
        Of(BinaryPrimitives.ReverseEndianness(a.Low), BinaryPrimitives.ReverseEndianness(a.High));

    [MethodImpl(AggressiveInlining)]
    public static SinglePair RotateBits(SinglePair a, [ConstantExpected] byte left) =>
        Of(uint.RotateLeft(a.Low, left), uint.RotateLeft(a.High, left));

    [MethodImpl(AggressiveInlining)]
    private static SinglePair Of(uint low, uint high) =>
        new(BitConverter.UInt32BitsToSingle(low), BitConverter.UInt32BitsToSingle(high));
}

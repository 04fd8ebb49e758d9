using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>xoshiro256++ (Blackman and Vigna, 2021): one stream in each lane. In floats it is their xoshiro128++.</summary>
internal struct Xoshiro<V>(V s0, V s1, V s2, V s3)
    where V : unmanaged, ILanes<V>
{
    private V s0 = s0, s1 = s1, s2 = s2, s3 = s3;

    /// <summary>Copies one stream to a lane of another vector of streams.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void CopyLane(ref Xoshiro<V> source, uint from, ref Xoshiro<V> target, uint to)
    {
        VectorMath.CopyLane(ref source.s0, from, ref target.s0, to);
        VectorMath.CopyLane(ref source.s1, from, ref target.s1, to);
        VectorMath.CopyLane(ref source.s2, from, ref target.s2, to);
        VectorMath.CopyLane(ref source.s3, from, ref target.s3, to);
    }

    /// <summary>The next word of each stream.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Next()
    {
        V sum = V.AddBits(s0, s3);
        V bits = V.AddBits(V.IsSingle ? V.RotateBits(sum, 7) : V.RotateBits(sum, 23), s0);
        V last = s3 ^ s1;
        V shifted = V.IsSingle ? s1 << 9 : s1 << 17;
        s1 = V.Xor(s2, s0, s1);
        s2 = V.Xor(s2, s0, shifted);
        s0 ^= last;
        s3 = V.IsSingle ? V.RotateBits(last, 11) : V.RotateBits(last, 45);
        return bits;
    }

    /// <summary>
    /// Takes another's state word by word. A copy of the whole struct would keep a scalar one out of registers.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Take(in Xoshiro<V> other)
    {
        s0 = other.s0;
        s1 = other.s1;
        s2 = other.s2;
        s3 = other.s3;
    }

    /// <summary>Takes the state of <paramref name="other"/> in the masked lanes, so that only they have moved on.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Follow(in Xoshiro<V> other, V mask)
    {
        s0 = V.Select(mask, other.s0, s0);
        s1 = V.Select(mask, other.s1, s1);
        s2 = V.Select(mask, other.s2, s2);
        s3 = V.Select(mask, other.s3, s3);
    }
}

namespace FastFade;

/// <summary>xoshiro256++ (Blackman and Vigna, 2021): one stream in each lane.</summary>
internal struct Xoshiro<V>(V s0, V s1, V s2, V s3)
    where V : unmanaged, ILanes<V>
{
    private V s0 = s0, s1 = s1, s2 = s2, s3 = s3;

    /// <summary>The next 64 bits of each stream.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Next()
    {
        V bits = V.AddBits(V.RotateBits(V.AddBits(s0, s3), 23), s0);
        V a = s2 ^ s0, b = s3 ^ s1;
        s2 = a ^ (s1 << 17);
        s1 ^= a;
        s0 ^= b;
        s3 = V.RotateBits(b, 45);
        return bits;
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

using System.Runtime.InteropServices;

namespace FastFade.Simd.Lanes;

/// <summary>Doubles that start on a cache line and never move. The garbage collector frees them.</summary>
internal readonly struct AlignedBuffer
{
    private const int CacheLine = 64;

    private readonly double[] array;
    private readonly int offset;

    public AlignedBuffer(int length)
    {
        // A spare line at each end keeps buffers of different threads off each other's lines.
        array = GC.AllocateArray<double>(length + (2 * CacheLine / sizeof(double)), pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (CacheLine - 1)) / sizeof(double);
        Length = length;
    }

    private AlignedBuffer(double[] array, int offset, int length)
    {
        this.array = array;
        this.offset = offset;
        Length = length;
    }

    public int Length { get; }

    public Span<double> Span
    {
        [MethodImpl(AggressiveInlining)]
        get => array.AsSpan(offset, Length);
    }

    /// <summary>The same memory as twice as many floats.</summary>
    public Span<float> Floats
    {
        [MethodImpl(AggressiveInlining)]
        get => MemoryMarshal.Cast<double, float>(Span);
    }

    /// <summary>A part of it, which begins on a cache line where its start is a multiple of the widest vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public AlignedBuffer Slice(int start, int length) => new(array, offset + start, length);

    /// <summary>The part of it from a start to its end.</summary>
    [MethodImpl(AggressiveInlining)]
    public AlignedBuffer From(int start) => Slice(start, Length - start);

    /// <summary>The first <paramref name="count"/> doubles, as vectors.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<V> As<V>(int count)
        where V : unmanaged => MemoryMarshal.Cast<double, V>(array.AsSpan(offset, count));
}

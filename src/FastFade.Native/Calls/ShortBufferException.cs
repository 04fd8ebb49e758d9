namespace FastFade.Native.Calls;

/// <summary>The caller's buffer cannot hold the result.</summary>
internal sealed class ShortBufferException(long needed, nuint capacity)
    : Exception($"capacity: The result needs {needed} entries, and the buffer has {capacity}.")
{
    public long Needed => needed;
}

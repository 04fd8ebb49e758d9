using System.Collections.Concurrent;
using FastFade.Core.Checks;

namespace FastFade.Native.Calls;

/// <summary>The streams and delay lines that C has open. A handle is a number that is never used again, and no address.</summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<ulong, object> Open = new();

    /// <summary>A forked child has a table of its own, and its parent's handles must not name anything in it.</summary>
    private static ulong last = (ulong)Environment.ProcessId << 40;

    public static ulong Add(object opened)
    {
        ulong handle = Interlocked.Increment(ref last);
        Open[handle] = opened;
        return handle;
    }

    public static object Any(ulong handle) => Open.TryGetValue(handle, out object? opened) ? opened : throw NotOpen(handle);

    public static ChannelStream Stream(ulong handle) =>
        Any(handle) as ChannelStream ?? throw Require.Refusal(nameof(handle), "It is a delay line, and not a stream.");

    public static DelayLine Line(ulong handle) =>
        Any(handle) as DelayLine ?? throw Require.Refusal(nameof(handle), "It is a stream, and not a delay line.");

    public static void Close(ulong handle)
    {
        if (!Open.TryRemove(handle, out _))
        {
            throw NotOpen(handle);
        }
    }

    private static ArgumentException NotOpen(ulong handle) => Require.Refusal(
        nameof(handle), handle == 0 ? "It is null." : "It is closed, or was never opened in this process.");
}

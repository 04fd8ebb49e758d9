using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace FastFade.Native;

/// <summary>Reads and writes what the caller owns.</summary>
internal static unsafe class Memory
{
    /// <summary>A size above this was never set.</summary>
    private const int MostBytes = 1 << 16;

    /// <summary>Whether a struct that begins with its size is there, and has all of this release's fields.</summary>
    /// <remarks>Once a struct has grown, this must accept its earlier sizes, and take the missing fields as 0.</remarks>
    public static bool IsWhole<T>(T* given)
        where T : unmanaged => given is not null && *(nuint*)given >= (nuint)sizeof(T) && *(nuint*)given <= MostBytes;

    /// <summary>A copy of such a struct. One from a later header will do, if it leaves its new fields at 0.</summary>
    public static T Read<T>(T* given, string name)
        where T : unmanaged
    {
        Require.That(given is not null, name, "It is a null pointer.");
        Require.That(IsWhole(given), name, $"Its size is wrong. Start it from fastfade_new_{name}().");
        Require.That(
            !new ReadOnlySpan<byte>(given + 1, (int)*(nuint*)given - sizeof(T)).ContainsAnyExcept((byte)0),
            name,
            "It sets fields that this library does not know. Use a newer FastFade.");
        return *given;
    }

    public static string? Text(byte* text) => Marshal.PtrToStringUTF8((nint)text);

    public static T Word<T>(byte* word, string name)
        where T : struct, Enum => Words.Parse<T>(Text(word), name);

    /// <summary>Writes as many whole characters as fit before a terminator.</summary>
    public static void Write(string text, byte* field, int length)
    {
        Span<byte> room = new(field, length);
        room.Clear();
        Utf8.FromUtf16(text, room[..^1], out _, out _);
    }
}

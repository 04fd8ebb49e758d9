using System.Runtime.InteropServices;
using System.Text.Unicode;
using FastFade.Core.Checks;

namespace FastFade.Native.Interop;

/// <summary>Reads and writes what the caller owns.</summary>
internal static unsafe class Memory
{
    /// <summary>A larger size means that the struct was not initialised.</summary>
    private const int MaxBytes = 1 << 16;

    /// <summary>Whether a struct is there, and has the size of a released header, of this one, or of a later one.</summary>
    public static bool IsWhole<T>(T* given)
        where T : unmanaged, ISized
    {
        if (given is null)
        {
            return false;
        }

        nuint size = *(nuint*)given;
        return size <= MaxBytes && ((int)size >= sizeof(T) || T.ReleasedSizes.Contains((int)size));
    }

    /// <summary>
    /// A copy of such a struct. The fields that an earlier header lacks are 0. A later header's must be left at 0.
    /// </summary>
    public static T Read<T>(T* given, string name)
        where T : unmanaged, ISized
    {
        Require.That(given is not null, name, "It is a null pointer.");
        Require.That(IsWhole(given), name, $"Its size is wrong. Start it from fastfade_new_{name}().");
        Span<byte> bytes = BytesOf(given);
        int known = Math.Min(bytes.Length, sizeof(T));
        Require.That(
            !bytes[known..].ContainsAnyExcept((byte)0),
            name,
            "It sets fields that this library does not know. Use a newer FastFade.");
        T copy = default;
        bytes[..known].CopyTo(new(&copy, sizeof(T)));
        return copy;
    }

    /// <summary>Copies a value into the caller's struct, up to the size that it states. That size field is kept.</summary>
    public static void CopyOut<T>(T* value, T* given)
        where T : unmanaged, ISized
    {
        Span<byte> bytes = BytesOf(given);
        int known = Math.Min(bytes.Length, sizeof(T));
        new Span<byte>(value, known)[sizeof(nuint)..].CopyTo(bytes[sizeof(nuint)..]);
    }

    public static string? Text(byte* text) => Marshal.PtrToStringUTF8((nint)text);

    /// <summary>A field's number for the binder. In the structs, 0 stands for one that is left out.</summary>
    public static double? Number(double field) => field == 0 ? null : field;

    /// <inheritdoc cref="Number"/>
    public static decimal? Whole(long field) => field == 0 ? null : field;

    /// <summary>Writes as many whole characters as fit before a terminator.</summary>
    public static void Write(string text, byte* field, int length)
    {
        Span<byte> room = new(field, length);
        room.Clear();
        Utf8.FromUtf16(text, room[..^1], out _, out _);
    }

    private static Span<byte> BytesOf(void* sized) => new(sized, (int)*(nuint*)sized);
}

using System.Text;

namespace FastFade.Core.Files;

/// <summary>Text files that are read whole.</summary>
internal static class SmallText
{
    /// <summary>The text, or null where it is too long. A pipe has no length, so the limit is held while reading.</summary>
    public static string? Read(string path, long maxChars)
    {
        using StreamReader reader = new(path, Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        StringBuilder text = new();
        char[] piece = new char[4096];
        for (int length = reader.Read(piece); length > 0 && text.Length <= maxChars; length = reader.Read(piece))
        {
            text.Append(piece, 0, length);
        }

        return text.Length <= maxChars ? text.ToString() : null;
    }
}

using System.Globalization;
using System.Text;

namespace FastFade.Core.Text;

/// <summary>Makes names and cells from outside safe to print: they can no longer move a cursor or reorder a line.</summary>
internal static class TerminalSafeText
{
    /// <summary>Enough characters to recognise a cell, in a message of one line.</summary>
    private const int MaxQuoted = 40;

    public static string Of(string text) => text.AsSpan().ContainsAnyExceptInRange(' ', '~')
        ? string.Concat(text.EnumerateRunes().Select(letter => IsVisible(letter) ? letter.ToString() : "?"))
        : text;

    /// <summary>The start of some text, in quotes.</summary>
    public static string Quoted(ReadOnlySpan<char> text) =>
        $"'{Of(text.Length > MaxQuoted ? $"{text[..MaxQuoted]}..." : text.ToString())}'";

    private static bool IsVisible(Rune letter) => Rune.GetUnicodeCategory(letter) is not (UnicodeCategory.Control
        or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
        or UnicodeCategory.OtherNotAssigned);
}

using System.Text.RegularExpressions;
using FastFade.Core.Text;

namespace FastFade.Logs.Recordings;

/// <summary>Writes text into a suggested command, so that a shell takes it as one word and runs nothing in it.</summary>
internal static partial class ShellWord
{
    /// <summary>Text that the user gave, in POSIX quotes where it needs them.</summary>
    public static string Of(string text) => Bare().IsMatch(text)
        ? text
        : $"'{TerminalSafeText.Of(text).Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>
    /// Quotes a value that came from a file. Shells differ in their quoting, so a value with any special character becomes a
    /// placeholder for the user to fill in.
    /// </summary>
    public static string OfGuess(string guess) => Harmless().IsMatch(guess) ? Of(guess) : $"{guess.Split('=')[0]}=VALUE";

    [GeneratedRegex(@"^[A-Za-z0-9_./:=,+-]+\z")]
    private static partial Regex Bare();

    [GeneratedRegex(@"^[\p{L}\p{Nd} _./:=,+-]{1,100}\z")]
    private static partial Regex Harmless();
}

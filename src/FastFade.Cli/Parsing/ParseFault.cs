using System.CommandLine;
using System.CommandLine.Parsing;

namespace FastFade.Cli.Parsing;

/// <summary>Says why a command line could not be parsed, and what may have been meant.</summary>
internal static class ParseFault
{
    public static string Describe(ParseResult parsed)
    {
        CommandResult command = parsed.CommandResult;
        string help = command.Parent is null ? "fastfade --help" : $"fastfade {command.Command.Name} --help";
        string cause = parsed switch
        {
            { UnmatchedTokens: [var token, ..] } => Unknown(token, parsed),
            { Errors: [{ SymbolResult: OptionResult flag }, ..] } => $"{flag.Option.Name} needs one value, and may appear once.",
            _ => parsed.Errors[0].Message,
        };
        return $"{cause} See '{help}'.";
    }

    private static string Unknown(string token, ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        Command root = parsed.RootCommandResult.Command;
        string[] owners = [.. root.Subcommands.Where(other => Words(other).Contains(token)).Select(other => other.Name)];
        string[] alike = [.. Words(command).Where(word => IsAlike(token, word))];
        return owners.Length > 0 && command != root
            ? $"'{token}' is a flag of {string.Join(", ", owners)}, and not of {command.Name}."
            : $"'{token}' is not a known flag or command."
                + (alike.Length is > 0 and <= 4 ? $" Did you mean {string.Join(" or ", alike)}?" : "");
    }

    private static IEnumerable<string> Words(Command command) =>
        command.Options.Concat<Symbol>(command.Subcommands).Where(symbol => !symbol.Hidden).Select(symbol => symbol.Name);

    /// <summary>Whether a token begins a word, or differs from it by one letter or by two that are swapped.</summary>
    private static bool IsAlike(string token, string word)
    {
        token = token.Replace('_', '-').ToLowerInvariant();
        int same = token.AsSpan().CommonPrefixLength(word);
        string typed = token[same..];
        string meant = word[same..];
        while (typed.Length > 0 && meant.Length > 0 && typed[^1] == meant[^1])
        {
            typed = typed[..^1];
            meant = meant[..^1];
        }

        return (same == token.Length && same > 2) || (typed.Length <= 1 && meant.Length <= 1)
            || (typed is [var first, var second] && meant == $"{second}{first}");
    }
}

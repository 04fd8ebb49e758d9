using System.CommandLine;

namespace FastFade.Cli;

/// <summary>A flag whose value is one of a few words. The first is the default, and output uses the same words.</summary>
internal sealed class Choice<T>(string name, string description, params (string Word, T Value)[] choices)
    : Flag(name, string.Join('|', choices.Select(choice => choice.Word)), description)
{
    public T Read(ParseResult parsed)
    {
        string text = Text(parsed) ?? choices[0].Word;
        int index = Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? choices[index].Value
            : throw Refuse($"It must be one of {string.Join(", ", choices.Select(choice => choice.Word))}, but is '{text}'.");
    }

    public string WordFor(T value) => choices.First(choice => EqualityComparer<T>.Default.Equals(choice.Value, value)).Word;
}

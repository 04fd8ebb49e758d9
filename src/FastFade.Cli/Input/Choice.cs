using System.CommandLine;

namespace FastFade.Cli;

/// <summary>A flag whose value is one of a few words. The first is the default, and output uses the same words.</summary>
/// <remarks>It uses plain loops, as LINQ would be compiled anew for each enum at every start of the command.</remarks>
internal sealed class Choice<T> : Flag
    where T : struct
{
    private readonly (string Word, T Value)[] choices;

    public Choice(string name, string description, params (string Word, T Value)[] choices)
        : base(name, choices[0].Word, description)
    {
        this.choices = choices;
        for (int n = 1; n < choices.Length; n++)
        {
            HelpName += "|" + choices[n].Word;
        }
    }

    public T Read(ParseResult parsed)
    {
        string text = Text(parsed) ?? choices[0].Word;
        foreach (var (word, value) in choices)
        {
            if (word.Equals(text, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        throw Refuse($"It must be one of {HelpName?.Replace("|", ", ", StringComparison.Ordinal)}, but is '{text}'.");
    }

    public string WordFor(T value)
    {
        int n = 0;
        while (!choices[n].Value.Equals(value))
        {
            n++;
        }

        return choices[n].Word;
    }
}

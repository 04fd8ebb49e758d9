namespace FastFade.Core.Catalogue;

/// <summary>A setting whose value is one of a few words. The first is the default, and output uses the same words.</summary>
/// <remarks>It uses plain loops, as LINQ would be compiled anew for each enum at every start of the command.</remarks>
internal sealed class WordSetting<T> : Setting
    where T : struct, Enum
{
    private readonly (string Word, T Value)[] choices;

    /// <summary>Offers some values by their own <see cref="Words.Word"/>, and then by some other words.</summary>
    public WordSetting(string name, string about, T[] values, params (string Word, T Value)[] aliases)
        : this(name, about, Choices(values, aliases))
    {
    }

    private WordSetting(string name, string about, (string Word, T Value)[] choices)
        : base(name, Listed(choices, "|"), about) => this.choices = choices;

    public T Default => choices[0].Value;

    public override string? DefaultText => base.DefaultText ?? choices[0].Word;

    /// <summary>The value that a word stands for. Its case does not count, and _ may stand for a dash.</summary>
    public T Parse(string text)
    {
        string wanted = text.Trim().Replace('_', '-');
        foreach (var (word, value) in choices)
        {
            if (word.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        throw Refusal($"It must be one of {Listed(choices, ", ")}, but is '{text}'.");
    }

    private static (string Word, T Value)[] Choices(T[] values, (string Word, T Value)[] aliases)
    {
        var choices = new (string Word, T Value)[values.Length + aliases.Length];
        for (int n = 0; n < choices.Length; n++)
        {
            choices[n] = n < values.Length ? (values[n].Word(), values[n]) : aliases[n - values.Length];
        }

        return choices;
    }

    private static string Listed((string Word, T Value)[] choices, string separator)
    {
        string list = choices[0].Word;
        for (int n = 1; n < choices.Length; n++)
        {
            list += separator + choices[n].Word;
        }

        return list;
    }
}

namespace FastFade.Core.Catalogue;

/// <summary>A setting whose value is one of an enum's, by its <see cref="Words.Word"/>. The first is the default.</summary>
/// <remarks>The work is done on boxed values, as generic code would be compiled anew for each enum at every start.</remarks>
internal abstract class WordSetting : Setting
{
    private readonly List<(string Word, Enum Value)> choices;

    protected WordSetting(string name, string about, Type values, (string Word, Enum Value)? alias)
        : this(name, about, Choices(values, alias))
    {
    }

    private WordSetting(string name, string about, List<(string Word, Enum Value)> choices)
        : base(name, Listed(choices, "|"), about) => this.choices = choices;

    public override string? DefaultText => base.DefaultText ?? choices[0].Word;

    /// <summary>The value that a word stands for, or the default. Its case does not count, and _ may stand for a dash.</summary>
    protected Enum Find(string? text) =>
        TryFind(text) ?? throw Refusal($"It must be one of {Listed(choices, ", ")}, but is '{text}'.");

    /// <summary>The same, or null where it is none of the words.</summary>
    protected Enum? TryFind(string? text)
    {
        string wanted = text?.Trim().Replace('_', '-') ?? choices[0].Word;
        foreach (var (word, value) in choices)
        {
            if (word.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        return null;
    }

    private static List<(string Word, Enum Value)> Choices(Type values, (string Word, Enum Value)? alias)
    {
        List<(string, Enum)> choices = [];
        foreach (object number in Enum.GetValuesAsUnderlyingType(values))
        {
            var value = (Enum)Enum.ToObject(values, number);
            choices.Add((value.Word(), value));
        }

        if (alias is { } other)
        {
            choices.Add(other);
        }

        return choices;
    }

    private static string Listed(List<(string Word, Enum Value)> choices, string separator) =>
        string.Join(separator, choices.ConvertAll(choice => choice.Word));
}

/// <inheritdoc/>
/// <param name="name">The setting's name.</param>
/// <param name="about">What it means.</param>
/// <param name="alias">Another word for one of the values.</param>
internal sealed class WordSetting<T>(string name, string about, (string Word, Enum Value)? alias = null)
    : WordSetting(name, about, typeof(T), alias)
    where T : struct, Enum
{
    /// <inheritdoc cref="WordSetting.Find"/>
    public T Parse(string? text) => (T)Find(text);

    /// <inheritdoc cref="WordSetting.TryFind"/>
    public T? TryParse(string text) => (T?)TryFind(text);
}

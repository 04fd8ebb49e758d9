using FastFade.Core.Checks;

namespace FastFade.Core.Catalogue;

/// <summary>Something that a user sets: a flag of the command, a keyword in Python, and a field in C or in a shard.</summary>
/// <param name="name">The name, with dashes between its words. Each front end spells it in its own way.</param>
/// <param name="valueName">What stands for the value in the help.</param>
/// <param name="about">What it means, as a sentence without its full stop.</param>
internal class Setting(string name, string valueName, string about)
{
    public string Name => name;

    public string ValueName => valueName;

    /// <summary>What to call it in a message, such as "The K-factor".</summary>
    public string Meaning { get; init; } = "It";

    /// <summary>Its unit, as it follows the help's sentence: "in seconds".</summary>
    public string? Unit { get; init; }

    /// <summary>The settings that give the same thing in another way. Only one of the group may be given.</summary>
    public IReadOnlyList<Setting> Alternatives { get; init; } = [];

    /// <summary>The names of the library's arguments that take its value, where they differ from its own.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>What holds where it is left out, in words.</summary>
    public virtual string? DefaultText { get; init; }

    public string Help
    {
        get
        {
            string sentence = Unit is null ? $"{about}." : $"{about}, {Unit}.";
            return DefaultText is null ? sentence : $"{sentence} Default: {DefaultText}.";
        }
    }

    /// <summary>Whether a refusal that names this argument is about this setting. Case and dashes do not count.</summary>
    public bool IsKnownAs(string argument)
    {
        static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit));
        return Arguments.Append(Name).Any(known => Letters(known).Equals(Letters(argument), StringComparison.OrdinalIgnoreCase));
    }

    public ArgumentException Refusal(string cause) => Require.Refusal(Name, cause);
}

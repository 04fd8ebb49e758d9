namespace FastFade;

/// <summary>
/// The words that stand for enum values in files and in the C interface. They are those of the command's flags.
/// </summary>
internal static class Words
{
    public static string Word<T>(this T value)
        where T : struct, Enum => value.ToString() switch
        {
            "MonteCarlo" => "mc",
            "BackwardEquation" => "kbe",
            "MeanPower" => "power",
            "Beckmann" => "iq",
            var name => string.Concat(name.Select((letter, n) => n > 0 && char.IsUpper(letter) ? $"-{letter}" : $"{letter}"))
                .ToLowerInvariant(),
        };

    /// <summary>The value that a word stands for. With no word it is the first.</summary>
    /// <param name="word">The word, in any case.</param>
    /// <param name="name">The parameter to blame for a word that is not known.</param>
    public static T Parse<T>(string? word, string name)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        string[] words = Array.ConvertAll(values, Word);
        string wanted = word?.Trim().Replace('_', '-').ToLowerInvariant() ?? words[0];
        string? alias = wanted switch { "beckmann" => "iq", "mc" => "naive", "dbm" => "db", _ => null };
        int index = Array.FindIndex(words, each => each == wanted || each == alias);
        Require.That(index >= 0, name, $"It must be one of {string.Join(", ", words)}, but is '{word}'.");
        return values[index];
    }
}

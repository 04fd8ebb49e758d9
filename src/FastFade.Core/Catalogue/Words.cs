using System.Text;

namespace FastFade.Core.Catalogue;

/// <summary>The words that stand for enum values in every front end and in files.</summary>
internal static class Words
{
    /// <summary>A value's name in lower case with dashes, as cross-entropy, unless the field has a shorter word for it.</summary>
    public static string Word(this Enum value) => value.ToString() switch
    {
        "MonteCarlo" => "mc",
        "BackwardEquation" => "kbe",
        "MeanPower" => "power",
        "Beckmann" => "iq",
        var name => Dashed(name),
    };

    private static string Dashed(string name)
    {
        StringBuilder word = new();
        foreach (char letter in name)
        {
            if (char.IsUpper(letter) && word.Length > 0)
            {
                word.Append('-');
            }

            word.Append(char.ToLowerInvariant(letter));
        }

        return word.ToString();
    }
}

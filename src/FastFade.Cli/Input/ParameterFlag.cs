using System.CommandLine;

namespace FastFade.Cli;

/// <summary><c>--wrt</c>: a list of parameters, each by the name of its own flag.</summary>
internal sealed class ParameterFlag(string description) : Flag("--wrt", "P1,P2", description)
{
    public static string WordFor(Parameter parameter) => parameter switch
    {
        Parameter.MeanPower => "power",
        Parameter.KFactor => "k-factor",
        _ => parameter.ToString().ToLowerInvariant(),
    };

    public Parameter[]? Read(ParseResult parsed) => Text(parsed)?.Split(',').Select(Parse).ToArray();

    private Parameter Parse(string word)
    {
        Parameter[] all = Enum.GetValues<Parameter>();
        int index = Array.FindIndex(all, parameter => WordFor(parameter).Equals(word.Trim(), StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? all[index] : throw Refuse($"'{word}' is not one of {string.Join(", ", all.Select(WordFor))}.");
    }
}

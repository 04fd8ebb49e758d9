using System.CommandLine;
using System.CommandLine.Parsing;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Binding;

namespace FastFade.Cli.Parsing;

/// <summary>The command's adapter to the binder: settings become flags, and parsed flags become given settings.</summary>
internal static class CommandLineSettings
{
    public static GivenSettings Given(this ParseResult parsed)
    {
        Dictionary<string, string> texts = [];
        foreach (OptionResult flag in parsed.CommandResult.Children.OfType<OptionResult>())
        {
            if (flag.Tokens.Count > 0)
            {
                texts[flag.Option.Name] = string.Join('\n', flag.Tokens.Select(token => token.Value));
            }
        }

        return new(setting => texts.GetValueOrDefault(Flag.NameOf(setting)), Flag.NameOf);
    }

    public static Flag[] Flags(params IEnumerable<Setting> settings) => [.. settings.Select(setting => new Flag(setting))];

    /// <summary>The flag of a setting that may be given several times.</summary>
    public static Option<string[]> Repeated(Setting setting) =>
        new(Flag.NameOf(setting)) { HelpName = setting.ValueName, Description = setting.Help, Arity = ArgumentArity.OneOrMore };

    /// <summary>The flags of a problem. A hidden one is parsed only so that it can be refused by name.</summary>
    public static Flag[] ProblemFlags(params IEnumerable<Setting> hidden) =>
        [.. ProblemSettings.All.Select(setting => new Flag(setting) { Hidden = hidden.Contains(setting) })];

    /// <summary>The flags of a run, with a command's defaults in their help. A null error leaves out --rel-error.</summary>
    public static Flag[] RunFlags(string defaultPaths, string? defaultError)
    {
        Flag FlagOf(Setting setting) => (setting == RunSettings.Paths, defaultError) switch
        {
            (true, null) => new(setting) { Description = $"The paths to simulate. Default: {defaultPaths}." },
            (true, _) => WithDefault(setting, defaultPaths),
            (_, { } error) when setting == RunSettings.RelativeError => WithDefault(setting, error),
            _ => new(setting),
        };

        bool Applies(Setting setting) => setting != RunSettings.RelativeError || defaultError is not null;
        return [.. RunSettings.All.Where(Applies).Select(FlagOf)];
    }

    /// <summary>The flag of a setting whose default depends on the command.</summary>
    public static Flag WithDefault(Setting setting, string defaultText) =>
        new(setting) { Description = $"{setting.Help} Default: {defaultText}." };

    /// <summary>--at, for a command that takes one fade time.</summary>
    public static Flag OneFadeTime(string description) => new(QuestionSettings.At) { HelpName = "W", Description = description };
}

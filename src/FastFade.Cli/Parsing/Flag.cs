using System.CommandLine;
using FastFade.Cli.Shell;
using FastFade.Core.Catalogue;

namespace FastFade.Cli.Parsing;

/// <summary>A flag with one value. It holds text, which the binder reads.</summary>
internal class Flag : Option<string>
{
    /// <summary>The flag of a setting in the catalogue.</summary>
    public Flag(Setting setting)
        : this(NameOf(setting), setting.ValueName, setting.Help)
    {
    }

    /// <summary>A flag that only the command has, such as the name of an output.</summary>
    public Flag(string name, string valueName, string description)
        : base(name)
    {
        HelpName = valueName;
        Description = description;
    }

    public static string NameOf(Setting setting) => $"--{setting.Name}";

    /// <summary>Null where the flag is absent.</summary>
    public string? Text(ParseResult parsed) => parsed.GetValue(this);

    public RefusedException Refuse(string cause) => new($"{Name}: {cause}");
}

using System.CommandLine;
using System.Globalization;

namespace FastFade.Cli;

/// <summary>
/// A flag with one value, which is read the same way in every locale. Each reader gives null where it is absent.
/// </summary>
internal class Flag : Option<string>
{
    public Flag(string name, string valueName, string description)
        : base(name)
    {
        HelpName = valueName;
        Description = description;
    }

    /// <summary>The one flag of a group that was given.</summary>
    public static Flag? AtMostOne(ParseResult parsed, params Flag[] group) =>
        Array.FindAll(group, flag => flag.Text(parsed) is not null) switch
        {
            [] => null,
            [var only] => only,
            [var first, var second, ..] => throw first.Refuse($"It sets the same thing as {second.Name}. Give only one of them."),
        };

    /// <inheritdoc cref="AtMostOne"/>
    public static Flag ExactlyOne(ParseResult parsed, string meaning, params Flag[] group) =>
        AtMostOne(parsed, group)
        ?? throw new RefusedException($"{meaning} is missing. Give {string.Join(" or ", group.Select(flag => flag.Name))}.");

    public string? Text(ParseResult parsed) => parsed.GetValue(this);

    public double? Number(ParseResult parsed) => Text(parsed) is { } text ? Parse(text) : null;

    public double Needed(ParseResult parsed, string meaning) => Parse(ExactlyOne(parsed, meaning, this).Text(parsed) ?? "");

    /// <summary>A linear level. A negative one was likely meant for a flag in dB.</summary>
    public double Level(ParseResult parsed, string meaning, params Flag[] inDecibels) =>
        Needed(parsed, meaning) is not < 0 and var level ? level
        : throw Refuse(
            $"It is linear, so it must be from 1e-50 to 1e50, but is {Text(parsed)}. "
            + $"For decibels, give {string.Join(" or ", inDecibels.Select(flag => flag.Name))}.");

    /// <summary>The power ratio of a number of decibels, whose size may reach <paramref name="most"/>.</summary>
    public double Linear(ParseResult parsed, string meaning, int most) =>
        Needed(parsed, meaning) is var decibels && Math.Abs(decibels) <= most
            ? Math.Pow(10, decibels / 10)
            : throw Refuse($"{meaning} must be from -{most} to {most}, but is {Text(parsed)}.");

    public double[]? Numbers(ParseResult parsed) => Text(parsed) is { } text ? Array.ConvertAll(text.Split(','), Parse) : null;

    /// <summary>A whole number from <paramref name="least"/> to <paramref name="most"/>, which may be written as 1e6.</summary>
    public decimal? Whole(ParseResult parsed, decimal least, decimal most) =>
        Text(parsed) is not { } text ? null
        : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            && decimal.IsInteger(value) && value >= least && value <= most ? value
        : throw Refuse(FormattableString.Invariant($"It must be a whole number from {least} to {most}, but is '{text}'."));

    public RefusedException Refuse(string cause) => new($"{Name}: {cause}");

    private double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw Refuse($"'{text}' is not a number. Write {(text.Contains(',') ? "just one," : "numbers")} as 0.5 or 1e-3.");
}

using System.Globalization;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade.Core.Binding;

/// <summary>The values that one call gave for its settings, and the refusals of those that cannot be read.</summary>
/// <remarks>
/// Each reader gives null, or a word's default, where its setting was left out. Text is read alike in every locale.
/// </remarks>
/// <param name="valueOf">
/// A setting's value: its text, a double, a decimal for a whole number, an array of doubles, or null where it was left out.
/// </param>
/// <param name="spelling">A setting's name as the caller writes it, such as --k-factor or k_factor.</param>
/// <param name="isGiven">A test of presence that validates nothing. It is needed where reading a value can throw.</param>
internal sealed class GivenSettings(
    Func<Setting, object?> valueOf, Func<Setting, string> spelling, Func<Setting, bool>? isGiven = null)
{
    /// <summary>The channel in the file that these settings name. Copies share it, so a sweep reads the file once.</summary>
    public Lazy<Channel> StoredChannel { get; private init; } =
        new(() => ChannelFile.Read((string)valueOf(ChannelSettings.File)!));

    public string Spell(Setting setting) => spelling(setting);

    /// <summary>These settings, with one of them set to some text or left out.</summary>
    public GivenSettings With(Setting changed, string? text) =>
        new(setting => setting.Name == changed.Name ? text : valueOf(setting), spelling) { StoredChannel = StoredChannel };

    public bool Has(Setting setting) => valueOf(setting) is not null;

    public string? Text(Setting setting) => valueOf(setting) as string;

    public T Word<T>(WordSetting<T> setting)
        where T : struct, Enum => setting.Parse(Text(setting));

    /// <summary>A number, whose range is not checked yet.</summary>
    public double? Number(Setting setting) => valueOf(setting) switch
    {
        string text => Parse(setting, text),
        double[] numbers => numbers.Length == 1 ? numbers[0] : throw setting.Refusal("Give just one."),
        var number => number as double?,
    };

    public double[]? Numbers(Setting setting) => valueOf(setting) switch
    {
        string text => Array.ConvertAll(text.Split(','), part => Parse(setting, part)),
        double number => [number],
        var numbers => numbers as double[],
    };

    /// <summary>The two columns of a table that is given as a list, one row after another.</summary>
    public (double[] First, double[] Second) Pairs(Setting setting)
    {
        double[] numbers = Numbers(setting) ?? [];
        double[] EveryOther(int first) => [.. numbers.Where((_, index) => index % 2 == first)];
        return (EveryOther(0), EveryOther(1));
    }

    /// <summary>The text of a setting that takes a file or a list of numbers, unless it is such a list.</summary>
    public string? FileName(Setting setting)
    {
        static bool IsNumber(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        return Text(setting) is { } text && !text.Split(',').All(IsNumber) ? text : null;
    }

    /// <summary>A whole number in its setting's range, whose maximum may be overridden. As text it may be written 1e6.</summary>
    public decimal? Whole(WholeSetting setting, decimal? max = null)
    {
        if (valueOf(setting) is not { } given)
        {
            return null;
        }

        max ??= setting.Max;
        string? text = Convert.ToString(given, CultureInfo.InvariantCulture);
        bool isNumber = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value);
        if (isNumber && decimal.IsInteger(value) && value >= setting.Min && value <= max)
        {
            return value;
        }

        throw setting.Refusal(
            FormattableString.Invariant($"It must be a whole number from {setting.Min} to {max}, but is '{text}'."));
    }

    /// <summary>Whichever of a setting and its alternatives was given. Two of them are refused.</summary>
    public Setting? OneOf(Setting setting) => Array.FindAll([setting, .. setting.Alternatives], Has) switch
    {
        [] => null,
        [var only] => only,
        [var first, var second, ..] => throw first.Refusal($"It sets the same thing as {Spell(second)}. Give only one of them."),
    };

    /// <summary>The same, where one of them is needed.</summary>
    public Setting ExactlyOneOf(Setting setting) => OneOf(setting) ?? throw Missing(setting);

    public double Needed(Setting setting) => Number(setting) ?? throw Missing(setting);

    public ArgumentException Missing(Setting setting) => setting.Refusal(
        setting.Alternatives.Count == 0 ? "It is missing." : $"It is missing. Give it, or {Either(setting.Alternatives)}.");

    public string Either(IEnumerable<Setting> settings) => string.Join(" or ", settings.Select(Spell));

    /// <summary>
    /// Words an argument error as "setting: cause", in the caller's spelling. Null if it concerns none of these.
    /// </summary>
    public string? Explain(ArgumentException refusal, IEnumerable<Setting> settings)
    {
        Setting[] suspects =
        [
            .. settings.Where(setting => setting.IsKnownAs(refusal.ParamName ?? ""))
                .SelectMany(setting => setting.Alternatives.Prepend(setting))
                .DistinctBy(setting => setting.Name),
        ];
        Func<Setting, bool> has = isGiven ?? Has;
        Setting? culprit = suspects.FirstOrDefault(has) ?? suspects.FirstOrDefault();

        // A channel's file stands for all of the channel's own flags.
        bool isOfChannel = culprit is not null && ProblemSettings.OfChannel.Contains(culprit);
        bool isFromFile = isOfChannel && has(ChannelSettings.File) && !has(culprit!);
        culprit = isFromFile ? ChannelSettings.File : culprit;
        return culprit is null ? null : $"{Spell(culprit)}: {refusal.Cause()}";
    }

    private static double Parse(Setting setting, string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            return value;
        }

        string howMany = text.Contains(',') ? "just one," : "numbers";
        throw setting.Refusal($"'{text}' is not a number. Write {howMany} as 0.5 or 1e-3.");
    }
}

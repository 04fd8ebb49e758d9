using System.Globalization;
using System.Text.RegularExpressions;
using FastFade.Logs.Readers.Columns;

namespace FastFade.Logs.Readers.Text;

/// <summary>A date, a time of day or both, as a locale or a logger spells them.</summary>
/// <remarks>The framework's parser needs to be told the locale, and keeps only seven digits of a second.</remarks>
/// <param name="DayFirst">The day's number where the day comes before the month, or null where that makes no date.</param>
/// <param name="MonthFirst">The same with the month first. The two are equal where the format fixes the order.</param>
/// <param name="Seconds">The time since midnight, if there is one.</param>
internal readonly partial record struct LocalTime(int? DayFirst, int? MonthFirst, decimal? Seconds)
{
    /// <summary>The longest is "Wednesday, 25 September 2024 10:00:00.123456789 PM" with a zone's whole name.</summary>
    private const int MaxChars = 90;

    /// <summary>A date with no year gets a leap year, which has every day.</summary>
    private const int AnyYear = 2000;

    private const string Day =
        @"(?<a>\d{1,2})", Month = @"(?<b>\d{1,2})", Year = @"(?<y>\d{4}|\d\d)", Name = @"(?<n>\p{L}{3,9})\.?";

    private const string Date = @"(?:\p{L}{2,9}\.?,? +)??(?:"
        + $@"(?<iso>)(?<y>\d{{4}})[-/.:]{Month}[-/.]{Day}|(?<iso>)(?<y>\d{{4}})(?<b>\d\d)(?<a>\d\d)(?=[T_ -])"
        + $@"|{Day}(?<dot>\.) ?{Month}\. ?{Year}|{Day}[-/]{Month}[-/]{Year}|{Day}[-/]{Month}(?= +\d+:)"
        + $@"|{Day}\.?[-/ ]{Name}[-/ ]{Year}|{Name} +{Day}(?:,? +(?<y>\d{{4}}))?)";

    private const string Fraction = @"(?:[.,:](?<f>\d{1,18}))?";

    private const string Clock = $@"(?<h>\d{{1,2}})[:.](?<m>\d\d)[:.](?<s>\d\d){Fraction}";

    /// <summary>After a date, a time is unambiguous even with dashes, with no separators, or with no seconds.</summary>
    private const string ClockOfDate =
        $@"{Clock}|(?<h>\d\d)[-_]?(?<m>\d\d)[-_]?(?<s>\d\d){Fraction}|(?<h>\d{{1,2}}):(?<m>\d\d)";

    /// <summary>A spreadsheet shows fractions of a second as minutes and seconds alone.</summary>
    private const string LoneClock = $@"{Clock}|(?<m>\d\d):(?<s>\d\d)[.,](?<f>\d{{1,9}})";

    private const string Ending = @"(?:\s?(?<half>[AaPp])\.?[Mm]\.?)?"
        + @"(?: ?(?:Z|[A-Z]{2,5}|(?:UTC|GMT)?(?<zone>[-+]\d\d):?(?<zm>\d\d)?)|(?: [\p{L}.]+){1,4} \p{L}*(?:Time|zeit))?";

    /// <summary>The first letters of the months in English, German, French and Spanish.</summary>
    private static readonly string[] Months =
    [
        "jan ene", "feb fév", "mar mär mrz", "apr avr abr", "may mai", "jun juin", "jul juil", "aug aoû ago", "sep", "oct okt",
        "nov", "dec dez déc dic",
    ];

    public CellKind Kind => (DayFirst ?? MonthFirst, Seconds) switch
    {
        (null, _) => CellKind.Clock,
        (_, null) => CellKind.Date,
        _ => CellKind.Moment,
    };

    /// <param name="cell">The text, which may stand in square brackets.</param>
    /// <param name="isDate">Whether 10.05.12 is to be a date. By default it is a time of day.</param>
    public static LocalTime? Parse(ReadOnlySpan<char> cell, bool isDate = false)
    {
        if (cell.Length > MaxChars || !cell.ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        string text = cell.Trim("[]").ToString();
        if (!isDate && OfClock().Match(text) is { Success: true } clock && SecondsOf(clock) is { } alone)
        {
            return new(null, null, alone);
        }

        if (OfDate().Match(text) is not { Success: true } match)
        {
            return null;
        }

        int year = match.Groups["y"].Success ? Number(match, "y") : AnyYear;
        year += year < 100 ? AnyYear : 0;
        int first = Number(match, "a");
        int second = match.Groups["n"].Success ? MonthOf(match.Groups["n"].Value) : Number(match, "b");
        bool isPlain = match.Groups["iso"].Success || match.Groups["dot"].Success || match.Groups["n"].Success;
        int? dayFirst = DayNumber(year, month: second, day: first);
        int? monthFirst = isPlain ? dayFirst : DayNumber(year, month: first, day: second);
        bool hasClock = match.Groups["m"].Success;
        decimal? seconds = hasClock ? SecondsOf(match) : null;
        return (dayFirst ?? monthFirst) is null || (hasClock && seconds is null) ? null : new(dayFirst, monthFirst, seconds);
    }

    private static int Number(Match match, string group) =>
        int.TryParse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture, out int number) ? number : 0;

    private static int MonthOf(string name) => 1 + Array.FindIndex(
        Months, starts => starts.Split(' ').Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase)));

    private static int? DayNumber(int year, int month, int day) =>
        month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber
            : null;

    private static decimal? SecondsOf(Match match)
    {
        int hours = Number(match, "h");
        int minutes = Number(match, "m");
        int seconds = Number(match, "s");
        if (hours > 23 || minutes > 59 || seconds > 60)
        {
            return null;
        }

        if (match.Groups["half"].Success)
        {
            hours = (hours % 12) + (match.Groups["half"].Value is "P" or "p" ? 12 : 0);
        }

        int zoneMinutes =
            (60 * Number(match, "zone")) + (Number(match, "zm") * (match.Groups["zone"].Value is ['-', ..] ? -1 : 1));
        bool isFraction = decimal.TryParse($"0.{match.Groups["f"].Value}", CultureInfo.InvariantCulture, out decimal fraction);
        return isFraction ? (60 * ((60 * hours) + minutes - zoneMinutes)) + seconds + fraction : null;
    }

    [GeneratedRegex($"^(?:{LoneClock}){Ending}$")]
    private static partial Regex OfClock();

    [GeneratedRegex($"^{Date}(?:(?:[T_:-]|,? +)(?:{ClockOfDate}){Ending})?$")]
    private static partial Regex OfDate();
}

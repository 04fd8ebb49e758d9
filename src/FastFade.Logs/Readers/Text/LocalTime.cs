using System.Globalization;
using System.Text.RegularExpressions;
using FastFade.Logs.Readers.Columns;

namespace FastFade.Logs.Readers.Text;

/// <summary>A date, a time of day or both, as a locale or a logger spells them.</summary>
/// <remarks>
/// The parsers of the framework and of Noda Time need to be told the pattern, and neither reads the abbreviation of a zone.
/// </remarks>
/// <param name="Days">
/// The day's number under each way to read the date, or null where that makes no date. It is empty for a time of day alone.
/// </param>
/// <param name="Seconds">The time since midnight, if there is one.</param>
internal readonly partial record struct LocalTime(int?[] Days, decimal? Seconds)
{
    /// <summary>The longest is "Wednesday, 25 September 2024 10:00:00.123456789 PM" with a zone's whole name.</summary>
    private const int MaxChars = 90;

    /// <summary>A date with no year is read in both kinds of year. One with two digits of it lies in this century.</summary>
    private const int LeapYear = 2000, CommonYear = 2001;

    private const string Day =
        @"(?<a>\d{1,2})", Month = @"(?<b>\d{1,2})", Year = @"(?<y>\d{4}|\d\d)", Name = @"(?<n>\p{L}{3,9})\.?";

    private const string Date = @"(?:\p{L}{2,9}\.?,? +)??(?:"
        + $@"(?<iso>)(?<y>\d{{4}})[-/.:]{Month}[-/.]{Day}|(?<iso>){Year}(?<b>\d\d)(?<a>\d\d)(?=[T_ -])"
        + $@"|{Day}\. ?{Month}\. ?{Year}|{Day}[-/]{Month}[-/]{Year}|{Day}[-/]{Month}(?= +\d+:)"
        + $@"|{Day}\.?[-/ ]{Name}[-/ ]{Year}|{Name} +{Day}(?:,? +(?<y>\d{{4}}))?)";

    private const string Fraction = @"(?:[.,:](?<f>\d{1,18}))?";

    private const string Clock = $@"(?<h>\d{{1,2}})[:.](?<m>\d\d)[:.](?<s>\d\d){Fraction}";

    /// <summary>After a date, a time is unambiguous even with dashes, with no separators, or with no seconds.</summary>
    private const string ClockOfDate =
        $@"{Clock}|(?<h>\d\d)[-_]?(?<m>\d\d)[-_]?(?<s>\d\d){Fraction}|(?<h>\d{{1,2}}):(?<m>\d\d)";

    /// <summary>A spreadsheet shows fractions of a second as minutes and seconds alone.</summary>
    private const string LoneClock = $@"{Clock}|(?<m>\d\d):(?<s>\d\d)[.,](?<f>\d{{1,9}})";

    private const string Ending = @"(?:\s?(?<half>[AaPp])\.?[Mm]\.?)?"
        + @"(?: ?(?:Z|(?<zn>[A-Z]{2,5})|(?:UTC|GMT)?(?<zone>[-+]\d\d):?(?<zm>\d\d)?)"
        + @"|(?<zn>(?: [\p{L}.]+){1,4} \p{L}*(?:Time|zeit)))?";

    /// <summary>The first letters of the months in English, German, French and Spanish.</summary>
    private static readonly string[] Months =
    [
        "jan ene", "feb fév", "mar mär mrz", "apr avr abr", "may mai", "jun juin", "jul juil", "aug aoû ago", "sep", "oct okt",
        "nov", "dec dez déc dic",
    ];

    public CellKind Kind => (Days, Seconds) switch
    {
        ([], _) => CellKind.Clock,
        (_, null) => CellKind.Date,
        _ => CellKind.Moment,
    };

    /// <summary>The name of its zone, where that gives no offset. It is empty where there is none.</summary>
    public string Zone { get; private init; } = "";

    /// <summary>False for minutes and seconds alone.</summary>
    public bool HasHours { get; private init; }

    private bool HasYear { get; init; }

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
            return new([], alone) { Zone = clock.Groups["zn"].Value, HasHours = clock.Groups["h"].Success };
        }

        if (OfDate().Match(text) is not { Success: true } match)
        {
            return null;
        }

        int?[] days = DaysOf(match);
        bool hasClock = match.Groups["m"].Success;
        decimal? seconds = hasClock ? SecondsOf(match) : null;
        return days.All(day => day is null) || (hasClock && seconds is null)
            ? null
            : new(days, seconds) { Zone = match.Groups["zn"].Value, HasHours = true, HasYear = match.Groups["y"].Success };
    }

    /// <summary>
    /// The days since an earlier row's date, by the reading that makes them fewest. Null where none suits both.
    /// </summary>
    public int? DaysSince(LocalTime before)
    {
        const int DaysInCommonYear = 365;
        int? fewest = null;
        foreach (var (reading, (day, dayBefore)) in Days.Zip(before.Days).Index())
        {
            // With no year, a fall by half of one is a new year. The first two readings are then those of a leap year.
            int? step = day - dayBefore;
            step += !HasYear && step < -DaysInCommonYear / 2 ? DaysInCommonYear + (reading < 2 ? 1 : 0) : 0;
            fewest = step is { } days && !(Math.Abs(days) >= Math.Abs(fewest ?? int.MaxValue)) ? days : fewest;
        }

        return fewest;
    }

    /// <summary>The date with its day first and with its month first, and then with its year first or in a common year.</summary>
    private static int?[] DaysOf(Match match)
    {
        int first = Number(match, "a");
        int second = match.Groups["n"].Success ? MonthOf(match.Groups["n"].Value) : Number(match, "b");
        bool isFixed = match.Groups["iso"].Success || match.Groups["n"].Success;
        int?[] InYear(int year) =>
            [DayNumber(year, second, first), isFixed ? DayNumber(year, second, first) : DayNumber(year, first, second)];
        if (!match.Groups["y"].Success)
        {
            return [.. InYear(LeapYear), .. InYear(CommonYear)];
        }

        int last = Number(match, "y");
        bool mayBeDay = last < 100 && !match.Groups["iso"].Success;
        return [.. InYear(last < 100 ? LeapYear + last : last), mayBeDay ? DayNumber(LeapYear + first, second, day: last) : null];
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

    [GeneratedRegex($"^{Date}(?:(?:[T_:-]|,? +)(?:{ClockOfDate}){Ending}(?: (?<y>[0-9]{{4}}))?)?$")]
    private static partial Regex OfDate();
}

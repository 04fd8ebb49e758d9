using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using FastFade.Logs.Readers.Columns;

namespace FastFade.Logs.Readers.Text;

/// <summary>Reads the text of one cell, the same way in every locale.</summary>
internal static partial class CellParser
{
    /// <summary>The units that may follow a number.</summary>
    public const string UnitPattern = "(?i:db(?:m|w|fs|v|[uµμ]v|-?hz)?)|[munpµμ]?[WV]|[munµμ]?s(?:ec)?";

    /// <summary>A larger time could overflow a decimal when it is converted to seconds.</summary>
    public const decimal MaxTime = 1e22m;

    /// <summary>Longer text where a number belongs is damage, and may have swallowed many rows.</summary>
    private const int MaxWordChars = 24;

    private static readonly NumberFormatInfo DecimalComma =
        NumberFormatInfo.ReadOnly(new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "'" });

    private static readonly SearchValues<char> ListMarks = SearchValues.Create(" \t,;[](){}");

    private static readonly SearchValues<char> ZoneStarts = SearchValues.Create(" +-ZzUu");

    public static CellKind KindOf(ReadOnlySpan<char> cell)
    {
        if (TryNumber<double>(WithoutUnit(cell, out _), out _))
        {
            return CellKind.Number;
        }

        return IsoKindOf(cell) is var kind and not CellKind.Other ? kind : LocalTime.Parse(cell)?.Kind ?? CellKind.Other;
    }

    /// <summary>The kind of a date or a time in ISO 8601's form. Anything else is of another kind.</summary>
    public static CellKind IsoKindOf(ReadOnlySpan<char> cell)
    {
        if (TryDate(cell, out _))
        {
            return CellKind.Date;
        }

        if (TryClock(cell, out _))
        {
            return CellKind.Clock;
        }

        return TryTime(cell, out _) ? CellKind.Moment : CellKind.Other;
    }

    /// <summary>Whether it could be a column's name. A broken number or a mark for a missing one could not.</summary>
    public static bool IsName(string cell) => cell.Any(char.IsLetter) && !NumberLike().IsMatch(cell) && !Missing().IsMatch(cell);

    /// <summary>Matches what stands for a missing number. A spreadsheet's #N/A must not be taken for a comment.</summary>
    [GeneratedRegex(@"^([-+]?(nan|inf|infinity)|n/?a|null|none|#(n/?[av]|[a-z/0]+[!?]))($|[\t,;| ])", RegexOptions.IgnoreCase)]
    public static partial Regex Missing();

    /// <summary>Whether a cell where a number belongs says that there is none: it is empty, a dash, or a word.</summary>
    public static bool IsNoReading(ReadOnlySpan<char> cell) =>
        cell.Length <= MaxWordChars && (!cell.ContainsAnyInRange('0', '9') || Missing().IsMatch(cell));

    /// <summary>A cell without the unit of a level or of a time that follows its number, as in "-66 dBm".</summary>
    public static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> cell, out ReadOnlySpan<char> unit)
    {
        int end = cell is [.., >= '0' and <= '9'] ? cell.Length : cell.LastIndexOfAnyInRange('0', '9') + 1;
        unit = cell[end..].TrimStart();
        bool hasUnit = end > 0 && !unit.IsEmpty && Unit().IsMatch(unit);
        unit = hasUnit ? unit : [];
        return hasUnit ? cell[..end] : cell;
    }

    /// <summary>A reading without a note that follows it, as in "-66 (door opened)". Any other cell stays as it is.</summary>
    public static ReadOnlySpan<char> WithoutNote(ReadOnlySpan<char> cell)
    {
        foreach (ValueMatch reading in BeforeNote().EnumerateMatches(cell))
        {
            return cell[..reading.Length];
        }

        return cell;
    }

    /// <summary>Whether a cell holds several numbers, in brackets or not.</summary>
    public static bool IsList(string cell) => TryNumber<double>(Item(cell, 1), out _) && TryNumber<double>(Item(cell, 2), out _);

    /// <summary>An item of such a list, by its place from 1. It is empty where the list is shorter.</summary>
    public static ReadOnlySpan<char> Item(ReadOnlySpan<char> list, int place)
    {
        foreach (Range item in list.SplitAny(ListMarks))
        {
            if (!list[item].IsEmpty && --place == 0)
            {
                return list[item];
            }
        }

        return [];
    }

    /// <summary>A finite number with a decimal point or comma, and with no mark between its thousands.</summary>
    public static bool TryNumber<T>(ReadOnlySpan<char> cell, out T value)
        where T : struct, INumber<T>
    {
        bool hasMinus = cell is ['\u2212', >= '0' and <= '9', ..];
        cell = hasMinus ? cell[1..] : cell;
        bool isNumber =
            T.TryParse(cell, NumberStyles.Float, cell.Contains(',') ? DecimalComma : NumberFormatInfo.InvariantInfo, out value);
        value = hasMinus ? -value : value;
        return isNumber && T.IsFinite(value) && cell[^1] is '.' or (>= '0' and <= '9');
    }

    /// <summary>A number, or an ISO 8601 date or time in seconds. A double would round a Unix time to a microsecond.</summary>
    public static bool TryTime(ReadOnlySpan<char> cell, CellKind kind, out decimal time) => kind switch
    {
        CellKind.Date => TryDate(cell, out time),
        CellKind.Clock => TryClock(cell, out time),
        CellKind.Moment => TryTime(cell, out time),
        _ => TryNumber(cell, out time) && Math.Abs(time) < MaxTime,
    };

    /// <summary>The nearest double. A cast rounds twice where the digits or their power of ten do not fit in one.</summary>
    public static double Nearest(decimal time)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(time, bits);
        if (time.Scale <= 22 && bits is [_, >= 0 and < 1 << 21, 0, _])
        {
            return (double)time;
        }

        Span<char> digits = stackalloc char[32];
        time.TryFormat(digits, out int length, provider: NumberFormatInfo.InvariantInfo);
        return double.Parse(digits[..length], NumberStyles.Float, NumberFormatInfo.InvariantInfo);
    }

    private static bool TryTime(ReadOnlySpan<char> cell, out decimal time)
    {
        time = 0;
        decimal clock = 0;
        bool isTime =
            cell.Length > 11 && cell[10] is 'T' or 't' or ' ' && TryDate(cell[..10], out time) && TryClock(cell[11..], out clock);
        time += clock;
        return isTime;
    }

    private static bool TryDate(ReadOnlySpan<char> cell, out decimal time)
    {
        DateOnly day = default;
        bool isDate = cell.Length == 10 && DateOnly.TryParseExact(
            cell, cell[4] == '/' ? "yyyy/MM/dd" : "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out day);
        time = 86_400L * day.DayNumber;
        return isDate;
    }

    /// <summary>The framework's own parser keeps only seven digits of a second.</summary>
    private static bool TryClock(ReadOnlySpan<char> cell, out decimal time)
    {
        time = 0;
        if (!Clock().IsMatch(cell))
        {
            return false;
        }

        static int Pair(ReadOnlySpan<char> digits) => digits.Length < 2 ? 0 : (10 * (digits[0] - '0')) + digits[1] - '0';
        int colon = cell.IndexOf(':');
        int end = cell.IndexOfAny(ZoneStarts) is >= 0 and var at ? at : cell.Length;
        ReadOnlySpan<char> zone = cell[end..].TrimStart();
        int minutes = (60 * (colon == 1 ? cell[0] - '0' : Pair(cell))) + Pair(cell[(colon + 1)..]);
        int offset = zone is ['+' or '-', ..] ? (60 * Pair(zone[1..])) + Pair(zone[3..].TrimStart(':')) : 0;
        minutes += zone is ['+', ..] ? -offset : offset;
        bool isClock = TryNumber(cell[(colon + 4)..end], out time);
        time += 60 * minutes;
        return isClock;
    }

    [GeneratedRegex(
        @"^([01]?[0-9]|2[0-3]):[0-5][0-9]:[0-6][0-9]([.,][0-9]{1,20})?( ?([Zz]|UTC|utc|[-+][0-9]{2}(:?[0-9]{2})?))?$")]
    private static partial Regex Clock();

    /// <summary>A note begins with a bracket, an arrow or a word. Another unit must not pass for one.</summary>
    [GeneratedRegex(
        $@"^[-+\u2212]?[0-9]+(?:[.,][0-9]+)?(?: ?(?:{UnitPattern}))?"
        + $@"(?= +(?:[(\[]|<-* *)?(?!(?i:db)|(?:{UnitPattern})\b)\p{{L}}{{3}})")]
    private static partial Regex BeforeNote();

    [GeneratedRegex($"^({UnitPattern})$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"^[-+\u2212(]?[.,]?[0-9]")]
    private static partial Regex NumberLike();
}

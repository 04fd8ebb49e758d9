namespace FastFade.Logs.Readers.Columns;

/// <summary>A date and a time that are written as one number, such as 20240305100000.</summary>
/// <param name="Pattern">Its fields.</param>
/// <param name="ToSeconds">The factor that makes its last two whole digits the seconds.</param>
/// <param name="Century">What its year lacks.</param>
internal sealed record CompactStamp(string Pattern, decimal ToSeconds = 1, int Century = 0)
{
    public static readonly CompactStamp OfDay = new("hhmmss");

    private static readonly CompactStamp[] WithDates =
    [
        new("yyyymmddhhmmss"), new("yyyymmddhhmmssfff", 1e-3m), new("yyyymmddhhmm", 100), new("yymmddhhmmss", Century: 2000),
        new("yyyymmddhh", 10_000),
    ];

    /// <summary>Whether it has no date, and so starts again at midnight.</summary>
    public bool IsTimeOfDay => this == OfDay;

    /// <summary>The form that all of a column's first values have, if any.</summary>
    public static CompactStamp? Of(Column column)
    {
        decimal[] values =
            [.. column.Head.Where(value => Math.Abs(value) < 1e20).Select(value => (decimal)(long)Math.Min(value, 9e18))];
        bool Suits(CompactStamp form) => values.Length > 0 && values.All(value => form.Seconds(value) is not null);
        bool skips = values.Zip(values.Skip(1)).Any(pair => SkipsToNextMinute(pair.First, pair.Second));
        return Array.FindAll(WithDates, Suits) switch
        {
            [] => skips && Suits(OfDay) ? OfDay : null,
            [var only] => only,
            var several => throw new FormatException(
                $"The times in {column} may be {string.Join(" or ", several.Select(form => form.Pattern))}. Give "
                + "--sample-period."),
        };
    }

    /// <summary>Plain seconds look like stamps until a minute's end, where a stamp skips from 59 to the next hundred.</summary>
    public static bool SkipsToNextMinute(decimal before, decimal after)
    {
        const int ToNextHour = 4000;
        decimal step = decimal.Floor(after) - decimal.Floor(before) - (before % 10_000 >= 5900 ? ToNextHour : 0);
        return before % 100 >= 55 && step is >= 41 and < 50;
    }

    /// <summary>The seconds from a fixed day, or null where the number is no such stamp.</summary>
    public decimal? Seconds(decimal stamp)
    {
        // Loggers were rare before this year, and none has run after that one.
        const int FirstYear = 1980, LastYear = 2099;
        const decimal Largest = 1e18m;
        if (stamp is < 0 or > Largest)
        {
            return null;
        }

        decimal scaled = stamp * ToSeconds;
        decimal Field(long unit) => decimal.Floor(scaled / unit) % 100;
        decimal seconds = scaled % 100;
        if (seconds >= 61 || Field(100) > 59 || Field(10_000) > 23)
        {
            return null;
        }

        decimal clock = seconds + (60 * Field(100)) + (3600 * Field(10_000));
        if (IsTimeOfDay)
        {
            return scaled < 1_000_000 ? clock : null;
        }

        decimal year = Century + decimal.Floor(scaled / 10_000_000_000);
        int month = (int)Field(100_000_000);
        int day = (int)Field(1_000_000);

        // A year of 00 would let any count of milliseconds that has ten digits pass for a date.
        bool isDate = year is >= FirstYear and <= LastYear && year >= Century + 10 && month is >= 1 and <= 12
            && day >= 1 && day <= DateTime.DaysInMonth((int)year, month);
        return isDate ? (86_400L * new DateOnly((int)year, month, day).DayNumber) + clock : null;
    }
}

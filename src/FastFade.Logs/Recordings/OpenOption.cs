namespace FastFade.Logs.Recordings;

/// <summary>An option that a file needs, with a guess. An exception carries these, so the command can suggest them.</summary>
/// <param name="Name">The option's name among the <see cref="TraceOptions"/>.</param>
/// <param name="Guess">A value with which the reading can go on.</param>
internal sealed record OpenOption(string Name, string Guess)
{
    private const string Key = "FastFade.OpenOptions";

    /// <summary>The options that a refusal asks for.</summary>
    public static IReadOnlyList<OpenOption> Of(Exception refusal) => refusal.Data[Key] as OpenOption[] ?? [];

    /// <summary>The refusal that asks for some options, in the name of the first.</summary>
    public static ArgumentException Refusal(string cause, params OpenOption[] open) =>
        new(cause, open[0].Name) { Data = { [Key] = open } };

    public TraceOptions GuessedIn(TraceOptions options) => Name switch
    {
        nameof(options.Column) => options with { Column = Guess },
        nameof(options.TimeColumn) => options with { TimeColumn = Guess },
        nameof(options.Where) => options with { Where = [.. options.Where, Guess] },
        nameof(options.Unit) => options with { Unit = Enum.Parse<LevelUnit>(Guess, ignoreCase: true) },
        _ => options with { SamplePeriod = double.Parse(Guess, System.Globalization.CultureInfo.InvariantCulture) },
    };
}

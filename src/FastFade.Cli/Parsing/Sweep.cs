using System.CommandLine;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Binding;

namespace FastFade.Cli.Parsing;

/// <summary><c>--sweep</c>: the values of some numeric flags, for every combination of which a question is repeated.</summary>
/// <param name="Axes">The flags, of which the last changes fastest.</param>
internal sealed record Sweep(IReadOnlyList<Sweep.Axis> Axes)
{
    /// <summary>More points than this are probably a mistake.</summary>
    private const int MaxPoints = 10_000;

    public static Setting Setting { get; } = new(
        "sweep", "NAME=V1,V2", "Repeat the question for each value of a numeric flag. Given twice, for every combination");

    /// <summary>For each point, the place of its value along each axis.</summary>
    public IReadOnlyList<int[]> Points { get; } =
    [
        .. Axes.Aggregate(
            (IEnumerable<int[]>)[[]],
            (points, axis) => points.SelectMany(point => axis.Values.Select((_, index) => (int[])[.. point, index]))),
    ];

    /// <summary>Null where there is none.</summary>
    public static Sweep? Read(ParseResult parsed)
    {
        GivenSettings given = parsed.Given();
        if (given.Text(Setting) is not { } lines)
        {
            return null;
        }

        Axis[] axes = Array.ConvertAll(lines.Split('\n'), line => AxisOf(line, parsed.CommandResult.Command, given));
        if (axes.CountBy(axis => axis.Name).FirstOrDefault(each => each.Value > 1).Key is { } twice)
        {
            throw Setting.Refusal($"It names {twice} twice. List all of its values in one.");
        }

        double points = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Length);
        return points <= MaxPoints
            ? new(axes)
            : throw Setting.Refusal($"It has {points:0} points, and the most is {MaxPoints}. Give fewer values.");
    }

    /// <summary>The settings of one point. A swept value takes the place of any that its flag was given.</summary>
    public GivenSettings At(int[] point, GivenSettings given) =>
        Axes.Zip(point).Aggregate(given, (settings, each) => settings.With(each.First.Setting, each.First.Texts[each.Second]));

    /// <summary>A point as "rate=100 m=2", from some axis on.</summary>
    public string Label(int[] point, int firstAxis = 0) =>
        string.Join(' ', Axes.Zip(point, (axis, index) => $"{axis.Name}={axis.Texts[index]}").Skip(firstAxis));

    private static Axis AxisOf(string text, Command command, GivenSettings given)
    {
        if (text.Split('=', 2) is not [var written, [_, ..] list])
        {
            throw Setting.Refusal($"Write it as NAME=V1,V2, such as rate=10,100, and not as '{text}'.");
        }

        string name = written.Trim().TrimStart('-').Replace('_', '-');
        Setting? setting = QuestionSettings.All.FirstOrDefault(each => each.Name == name);
        if (setting is null || !command.Options.Any(flag => flag.Name == Flag.NameOf(setting)) || !IsNumeric(setting))
        {
            throw Setting.Refusal($"'{name}' is not a numeric flag of {command.Name}. See 'fastfade {command.Name} --help'.");
        }

        string[] texts = list.Split(',', StringSplitOptions.TrimEntries);
        double[] values = given.With(Setting, list).Numbers(Setting)!;
        return values.All(double.IsFinite) ? new(setting, texts, values) : throw Setting.Refusal("Its values must be finite.");
    }

    private static bool IsNumeric(Setting setting)
    {
        Setting[] withNoRange =
        [
            QuestionSettings.At, QuestionSettings.Probability, QuestionSettings.MeanTimeBetween, QuestionSettings.TargetMean,
            QuestionSettings.Step,
        ];
        return setting is NumberSetting or WholeSetting || withNoRange.Contains(setting);
    }

    /// <summary>One flag and its values. The binder gets their original text, as it would for a single run.</summary>
    internal sealed record Axis(Setting Setting, string[] Texts, double[] Values)
    {
        public string Name => Setting.Name;
    }
}

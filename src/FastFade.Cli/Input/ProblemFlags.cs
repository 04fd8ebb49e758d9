using System.CommandLine;

namespace FastFade.Cli;

/// <summary>The flags that describe a problem: a channel, its start, a threshold and a window.</summary>
internal sealed class ProblemFlags
{
    private readonly ChannelFlags channel = new();
    private readonly Flag start = new(
        "--start", "START", "'stationary', I,Q, or one envelope value for Rayleigh and Nakagami. Default: stationary.");

    private readonly Flag threshold = new("--threshold", "GAMMA", "The envelope level below which the channel is faded.");
    private readonly Flag thresholdDb = new("--threshold-db", "DB", "Or that level in dB relative to the stationary RMS.");
    private readonly Flag thresholdDbm = new("--threshold-dbm", "DBM", "Or that level in dBm, where the power is in mW or dBm.");
    private readonly Flag horizon = new("--horizon", "T", "The length of the window, in seconds.");
    private readonly Flag steps = new("--steps", "N", "The samples in the window. Without it the fade time is continuous.");
    private readonly Flag samplePeriod = new("--sample-period", "DT", "Or the time between samples, in seconds.");

    public Flag[] All => [.. channel.All, start, .. Thresholds, horizon, steps, samplePeriod];

    private Flag[] Thresholds => [threshold, thresholdDb, thresholdDbm];

    /// <summary>Takes the threshold out of the help, for a command that finds it. <see cref="Read"/> then refuses one.</summary>
    public void WithoutThreshold() => Array.ForEach(Thresholds, flag => flag.Hidden = true);

    public double? Doppler(ParseResult parsed) => channel.Doppler(parsed);

    public FadeProblem Read(ParseResult parsed)
    {
        Channel model = channel.Read(parsed);
        Threshold level = !threshold.Hidden ? Level(parsed, Flag.ExactlyOne(parsed, "The threshold", Thresholds))
            : Flag.AtMostOne(parsed, Thresholds) is { } given
                ? throw given.Refuse("This command finds it. Leave it out.")
            : Threshold.FromEnvelope(1);
        var (length, samples) = Window(parsed, mostSteps: 1e6m);
        return new(model, level, length, samples, Start(parsed));
    }

    /// <summary>A trace may have more steps than a problem, so they are apart. With no threshold, the problem's is 1.</summary>
    public (FadeProblem Problem, int Steps, bool HasThreshold) ReadForTrace(ParseResult parsed)
    {
        Channel model = channel.Read(parsed);
        Flag? given = Flag.AtMostOne(parsed, Thresholds);
        Flag.ExactlyOne(parsed, "The number of samples", steps, samplePeriod);
        var (length, samples) = Window(parsed, mostSteps: 2e9m);
        Threshold level = given is null ? Threshold.FromEnvelope(1) : Level(parsed, given);
        return (new(model, level, length, start: Start(parsed)), samples ?? 0, given is not null);
    }

    /// <summary>The parameters that a person would name, on one line.</summary>
    public string Caption(FadeProblem problem) => Caption(Describe(problem));

    public static string Caption(Fields parameters)
    {
        string[] implied = parameters["rate"] is null ? ["power"] : ["k1", "theta1", "beta1", "k2", "theta2", "beta2"];
        return Tables.Line(parameters.Without(implied));
    }

    /// <summary>Every parameter as resolved, under its flag's name in camel case.</summary>
    public Fields Describe(FadeProblem problem)
    {
        Channel model = problem.Channel;
        Fields fields = channel.Describe(model);
        fields.Add("start", problem.Start switch
        {
            { InPhase: { } envelope } when model.InPhase is null => new[] { envelope },
            { InPhase: { } i, Quadrature: { } q } => new[] { i, q },
            _ => "stationary",
        });
        fields.Add("threshold", problem.Threshold);
        double decibels = 20 * Math.Log10(problem.Threshold / Math.Sqrt(model.MeanPower));
        fields.Add("thresholdDb", double.IsFinite(decibels) ? decibels : null);
        fields.Add("horizon", problem.Horizon);
        fields.Add("steps", problem.Steps);
        return fields;
    }

    private Threshold Level(ParseResult parsed, Flag given) =>
        given == threshold ? Threshold.FromEnvelope(given.Level(parsed, "The threshold", thresholdDb, thresholdDbm))
        : given == thresholdDb ? Threshold.FromDb(given.Needed(parsed, "The threshold"))
        : channel.HasPower(parsed) ? Threshold.FromEnvelope(Math.Sqrt(given.Linear(parsed, "The threshold in dBm", most: 400)))
        : throw given.Refuse("It needs the mean power too. Give --power-dbm, or --power in mW.");

    private (double Horizon, int? Steps) Window(ParseResult parsed, decimal mostSteps)
    {
        double length = horizon.Needed(parsed, "The window's length");
        return (length, Flag.AtMostOne(parsed, steps, samplePeriod) == samplePeriod
            ? FadeProblem.StepsFor(length, samplePeriod.Needed(parsed, "The sample period"))
            : (int?)steps.Whole(parsed, 1, mostSteps));
    }

    private Start Start(ParseResult parsed)
    {
        string text = start.Text(parsed) ?? "stationary";
        return text.Equals("stationary", StringComparison.OrdinalIgnoreCase) ? FastFade.Start.Stationary
            : (text is [var first, ..] && !char.IsLetter(first) ? start.Numbers(parsed) : null) switch
            {
                [var envelope] => FastFade.Start.AtEnvelope(envelope),
                [var i, var q] => FastFade.Start.At(i, q),
                _ => throw start.Refuse($"It must be 'stationary', two numbers as I,Q, or one envelope value, but is '{text}'."),
            };
    }
}

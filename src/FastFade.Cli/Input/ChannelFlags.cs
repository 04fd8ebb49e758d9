using System.CommandLine;

namespace FastFade.Cli;

/// <summary>The flags that describe a channel.</summary>
internal sealed class ChannelFlags
{
    private readonly Flag power = new("--power", "OMEGA", "Mean power, linear, in the threshold's unit squared. Default: 1.");
    private readonly Flag powerDbm = new("--power-dbm", "DBM", "Or the mean power in dBm, which makes the unit of power a mW.");
    private readonly Flag kFactor = new("--k-factor", "K", "Rice: line-of-sight power over scattered power, linear.");
    private readonly Flag kFactorDb = new("--k-factor-db", "DB", "Rice: the K-factor in dB.");
    private readonly Flag q = new("--q", "Q", "Hoyt: the deviation of Q over that of I, above 0 and at most 1.");
    private readonly Flag m = new("--m", "M", "Nakagami: the shape, at least 0.5.");
    private readonly Flag rate = new("--rate", "B", "How fast the power decorrelates, per second: as exp(-B lag).");
    private readonly Flag coherenceTime =
        new("--coherence-time", "TC", "Or the lag at which that correlation is 1/2, in seconds.");
    private readonly Flag doppler = new("--doppler-hz", "FD", "Or the Doppler frequency with the same coherence time, in Hz.");
    private readonly Flag[] inPhase = ComponentFlags(1, "I");
    private readonly Flag[] quadrature = ComponentFlags(2, "Q");

    public Choice<ChannelModel> Model { get; } = new(
        "--model",
        "The channel model. Default: rayleigh.",
        ("rayleigh", ChannelModel.Rayleigh),
        ("rice", ChannelModel.Rice),
        ("hoyt", ChannelModel.Hoyt),
        ("nakagami", ChannelModel.Nakagami),
        ("iq", ChannelModel.Beckmann),
        ("beckmann", ChannelModel.Beckmann));

    public Flag[] All =>
        [Model, power, powerDbm, kFactor, kFactorDb, q, m, rate, coherenceTime, doppler, .. inPhase, .. quadrature];

    /// <summary>Whether the power was given, and is not just the default.</summary>
    public bool HasPower(ParseResult parsed) =>
        Flag.AtMostOne(parsed, power, powerDbm) is not null || Model.Read(parsed) == ChannelModel.Beckmann;

    public double? Doppler(ParseResult parsed) => doppler.Number(parsed);

    public Channel Read(ParseResult parsed)
    {
        ChannelModel model = Model.Read(parsed);
        if (All.Except(FlagsOf(model)).FirstOrDefault(flag => flag.Text(parsed) is not null) is { } stray)
        {
            var owners = Enum.GetValues<ChannelModel>().Where(other => FlagsOf(other).Contains(stray)).Select(Model.WordFor);
            throw stray.Refuse(
                $"It does not belong to the {Model.WordFor(model)} model. Drop it, or give --model {string.Join('|', owners)}.");
        }

        double meanPower = Flag.AtMostOne(parsed, power, powerDbm) is not { } given ? 1
            : given == power ? given.Level(parsed, "The power", powerDbm)
            : given.Linear(parsed, "The power in dBm", most: 400);
        return model switch
        {
            ChannelModel.Rayleigh => Channel.Rayleigh(meanPower, Rate(parsed)),
            ChannelModel.Rice => Channel.Rice(KFactor(parsed), meanPower, Rate(parsed)),
            ChannelModel.Hoyt => Channel.Hoyt(q.Needed(parsed, "Hoyt's q"), meanPower, Rate(parsed)),
            ChannelModel.Nakagami => Channel.Nakagami(m.Needed(parsed, "Nakagami's m"), meanPower, Rate(parsed)),
            _ => Channel.Beckmann(ReadComponent(parsed, inPhase), ReadComponent(parsed, quadrature)),
        };
    }

    /// <summary>Every parameter, under its flag's name in camel case.</summary>
    public Fields Describe(Channel channel)
    {
        double? meanPower = double.IsFinite(channel.MeanPower) ? channel.MeanPower : null;
        Fields fields = new() { { "model", Model.WordFor(channel.Model) }, { "power", meanPower } };
        if (channel.Shape is { } shape)
        {
            fields.Add(channel.Model switch { ChannelModel.Rice => "kFactor", ChannelModel.Hoyt => "q", _ => "m" }, shape);
        }

        fields.Add("rate", channel.Rate);
        foreach (var (number, part) in new[] { (1, channel.InPhase), (2, channel.Quadrature) })
        {
            if (part is not null)
            {
                fields.Add($"k{number}", part.ReversionRate);
                fields.Add($"theta{number}", part.Mean);
                fields.Add($"beta{number}", part.Volatility);
            }
        }

        return fields;
    }

    private static Flag[] ComponentFlags(int number, string part) =>
    [
        new($"--k{number}", "K", $"iq: the reversion rate of {part}, per second."),
        new($"--theta{number}", "THETA", $"iq: the long-run mean of {part}."),
        new($"--beta{number}", "BETA", $"iq: the volatility of {part}, per square root of a second."),
    ];

    private static Component ReadComponent(ParseResult parsed, Flag[] flags)
    {
        double[] values = Array.ConvertAll(flags, flag => flag.Needed(parsed, "One of the iq model's six parameters"));
        try
        {
            return new(values[0], values[1], values[2]);
        }
        catch (ArgumentException refusal)
        {
            throw RefusedException.From(
                refusal, flags[refusal.ParamName switch { "reversionRate" => 0, "mean" => 1, _ => 2 }].Name);
        }
    }

    private Flag[] FlagsOf(ChannelModel model)
    {
        Flag[] common = [Model, power, powerDbm, rate, coherenceTime, doppler];
        return model switch
        {
            ChannelModel.Rayleigh => common,
            ChannelModel.Rice => [.. common, kFactor, kFactorDb],
            ChannelModel.Hoyt => [.. common, q],
            ChannelModel.Nakagami => [.. common, m],
            _ => [Model, .. inPhase, .. quadrature],
        };
    }

    private double KFactor(ParseResult parsed) => Flag.ExactlyOne(parsed, "The K-factor", kFactor, kFactorDb) == kFactor
        ? kFactor.Needed(parsed, "The K-factor")
        : kFactorDb.Linear(parsed, "The K-factor in dB", most: 100);

    private double Rate(ParseResult parsed)
    {
        Flag given = Flag.ExactlyOne(parsed, "The channel's speed", rate, coherenceTime, doppler);
        double value = given.Needed(parsed, "The channel's speed");
        return given == rate ? value : given == doppler ? FadingRate.FromDoppler(value) : FadingRate.FromCoherenceTime(value);
    }
}

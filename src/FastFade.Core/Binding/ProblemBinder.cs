using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;

namespace FastFade.Core.Binding;

/// <summary>Builds a problem from its settings. The command, C, Python and shards all come through here.</summary>
internal static class ProblemBinder
{
    /// <summary>Stands in where a problem's threshold is not used.</summary>
    private static readonly Threshold AnyThreshold = Threshold.FromEnvelope(1);

    /// <summary>The files that a problem is read from: a channel's or a spectrum's, a profile's, a matrix's and rain's.</summary>
    public static string[] InputFiles(this GivenSettings given)
    {
        string? ofChannel = given.Text(ChannelSettings.File) ?? given.SpectrumFile();
        string?[] paths =
        [
            ofChannel, given.ProfileFile(), given.FileName(WidebandSettings.BranchMatrix),
            given.FileName(ShadowingSettings.RainExceeded),
        ];
        return [.. paths.OfType<string>()];
    }

    public static FadeProblem ToProblem(this GivenSettings given)
    {
        Channel channel = given.ToChannel();
        return Assemble(given, channel, given.ToThreshold(channel), given.ToSteps());
    }

    /// <summary>The problem of a margin, whose threshold is still to be found.</summary>
    public static FadeProblem ToProblemWithoutThreshold(this GivenSettings given)
    {
        Channel channel = given.ToChannel();
        return Assemble(given, channel, given.ToNoThreshold(), given.ToSteps());
    }

    /// <summary>The problem of a question about the long run, which has a sample period or none, and no window.</summary>
    public static FadeProblem ToLongRun(this GivenSettings given, bool hasThreshold)
    {
        Channel channel = given.ToChannel();
        if (ProblemSettings.OfWindow.FirstOrDefault(given.Has) is { } stray)
        {
            string period = given.Spell(ProblemSettings.SamplePeriod);
            throw stray.Refusal(
                $"A rate of fades is that of the long run, with no window. Leave it out, and give any slot as {period}.");
        }

        Threshold threshold = hasThreshold ? given.ToThreshold(channel) : given.ToNoThreshold();
        return FadeProblem.OfLongRun(channel, threshold, given.Number(ProblemSettings.SamplePeriod));
    }

    /// <summary>The window and steps of a streamed trace. The steps stay out of the problem. A threshold is optional.</summary>
    public static (FadeProblem Window, int Steps) ToTrace(this GivenSettings given, bool readsThreshold)
    {
        Channel channel = given.ToChannel();
        Threshold? threshold = readsThreshold ? given.ToThreshold() : null;
        int steps = given.ToSteps() ?? throw given.Missing(ProblemSettings.Steps);
        return (Assemble(given, channel, threshold ?? AnyThreshold, steps: null), steps);
    }

    public static Channel ToChannel(this GivenSettings given) =>
        given.Text(ChannelSettings.File) is null ? given.ToOwnChannel() : given.ToStoredChannel();

    /// <summary>The channel that the settings describe, ignoring any channel file.</summary>
    public static Channel ToOwnChannel(this GivenSettings given)
    {
        ChannelModel model = given.Word(ChannelSettings.Model);
        GivenSettings ofFading = given.OfFastFading();
        foreach (NumberSetting foreign in ChannelSettings.Numbers.Except(ChannelSettings.Of(model)))
        {
            if (foreign.Alternatives.Prepend(foreign).FirstOrDefault(ofFading.Has) is { } stray)
            {
                throw stray.Refusal(
                    $"It does not belong to the {model.Word()} model. Drop it, or give {Owners(given, foreign)}.");
            }
        }

        Link link = given.AddLocalMean(ofFading.ToLink());
        return Channel.Of(model, setting => Value(ofFading, setting) ?? setting.Default ?? throw given.Missing(setting), link);
    }

    private static Channel ToStoredChannel(this GivenSettings given)
    {
        if (ProblemSettings.OfChannel.Except(LinkSettings.OfRadio).FirstOrDefault(given.Has) is { } stray)
        {
            throw stray.Refusal($"{given.Spell(ChannelSettings.File)} gives the whole channel. Give only one of them.");
        }

        Channel stored = given.StoredChannel.Value;
        return LinkSettings.OfRadio.Any(given.Has) ? stored.WithLink(given.AddRadio) : stored;
    }

    private static FadeProblem Assemble(GivenSettings given, Channel channel, Threshold threshold, int? steps) =>
        new(channel, threshold, given.Needed(ProblemSettings.Horizon), steps, given.ToStart());

    /// <summary>A setting's value, from itself or from an alternative.</summary>
    private static double? Value(GivenSettings given, NumberSetting setting)
    {
        bool isOfTurbulence = setting == ChannelSettings.Alpha || setting == ChannelSettings.Beta;
        if (isOfTurbulence && given.Number(ChannelSettings.RytovVariance) is { } variance)
        {
            Require.That(
                !given.Has(setting),
                setting.Name,
                $"It sets the same thing as {given.Spell(ChannelSettings.RytovVariance)}. Give only one of them.");
            var (alpha, beta) = Turbulence.OfPlaneWave(variance);
            return setting == ChannelSettings.Alpha ? alpha : beta;
        }

        if (given.OneOf(setting) is not NumberSetting source)
        {
            return null;
        }

        // A speed gives a Doppler frequency only together with its carrier.
        if (source == LinkSettings.SpeedKmh)
        {
            return ChannelSettings.DopplerHz.Convert(given.DopplerHzForRate() ?? double.NaN);
        }

        return source.Convert(Checked(given, source));
    }

    /// <summary>A number in its range. A negative one for a linear setting was likely meant in decibels.</summary>
    private static double Checked(GivenSettings given, NumberSetting setting)
    {
        double value = given.Needed(setting);
        Setting[] inDecibels = [.. setting.Alternatives.Where(other => other is NumberSetting { IsInDecibels: true })];
        if (value < 0 && inDecibels.Length > 0)
        {
            throw setting.Refusal(
                $"It is linear, so it must be from {Require.Show(setting.Min)} to {Require.Show(setting.Max)}, "
                + $"but is {Require.Show(value)}. For decibels, give {given.Either(inDecibels)}.");
        }

        return setting.Check(value);
    }

    /// <summary>The models that have a setting, as the caller would name them.</summary>
    private static string Owners(GivenSettings given, NumberSetting setting)
    {
        IEnumerable<ChannelModel> owners =
            Enum.GetValues<ChannelModel>().Where(each => ChannelSettings.Of(each).Contains(setting));
        return $"{given.Spell(ChannelSettings.Model)} {string.Join('|', owners.Select(model => model.Word()))}";
    }

    private static Threshold ToNoThreshold(this GivenSettings given) => given.OneOf(ProblemSettings.Threshold) is { } threshold
        ? throw threshold.Refusal("A margin finds it. Leave it out.")
        : AnyThreshold;

    /// <summary>The threshold that was given, or else the one that was fitted to a log of losses.</summary>
    private static Threshold ToThreshold(this GivenSettings given, Channel channel) =>
        given.ToThreshold()
            ?? Threshold.FromEnvelope(channel.Origin?.Threshold ?? throw given.Missing(ProblemSettings.Threshold));

    private static Threshold? ToThreshold(this GivenSettings given)
    {
        if (given.OneOf(ProblemSettings.Threshold) is not NumberSetting source)
        {
            return null;
        }

        double value = Checked(given, source);
        if (source == ProblemSettings.Threshold)
        {
            return Threshold.FromEnvelope(value);
        }

        if (source == ProblemSettings.ThresholdDb)
        {
            return Threshold.FromDb(value);
        }

        // The default power of 1 is in no unit, so a level in dBm would mean nothing beside it.
        NumberSetting power = ChannelSettings.Power;
        bool hasDefaultPower = !given.Has(ChannelSettings.File)
            && ChannelSettings.Of(given.Word(ChannelSettings.Model)).Contains(power) && given.OneOf(power) is null;
        if (hasDefaultPower)
        {
            throw source.Refusal(
                $"It needs the mean power too. Give {given.Spell(ChannelSettings.PowerDbm)}, or {given.Spell(power)} in mW.");
        }

        return Threshold.FromEnvelope(Math.Sqrt(source.Convert(value)));
    }

    private static int? ToSteps(this GivenSettings given)
    {
        if (given.OneOf(ProblemSettings.Steps) == ProblemSettings.SamplePeriod)
        {
            return FadeProblem.StepsFor(given.Needed(ProblemSettings.Horizon), given.Needed(ProblemSettings.SamplePeriod));
        }

        return (int?)given.Whole(ProblemSettings.Steps);
    }

    private static Start ToStart(this GivenSettings given)
    {
        Setting start = ProblemSettings.Start;
        string? text = given.Text(start);
        if (!given.Has(start) || string.Equals(text, "stationary", StringComparison.OrdinalIgnoreCase))
        {
            return Start.Stationary;
        }

        bool isWord = text is "" || (text is [var first, ..] && char.IsLetter(first));
        return (isWord ? null : given.Numbers(start)) switch
        {
            [var envelope] => Start.AtEnvelope(envelope),
            [var i, var q] => Start.At(i, q),
            _ => throw start.Refusal($"It must be 'stationary', two numbers as I,Q, or one envelope value, but is '{text}'."),
        };
    }
}

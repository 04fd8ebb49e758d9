using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Reporting;
using static FastFade.Estimators.Binding.QuestionSettings;

namespace FastFade.Estimators.Binding;

/// <summary>Builds each question's options from its settings. The command, C and Python all come through here.</summary>
internal static class QuestionBinder
{
    /// <summary>The options of a distribution, but for its fade times. A margin takes them as they are.</summary>
    public static DistributionOptions ToDistributionOptions(this GivenSettings given) => given.Apply(new DistributionOptions
    {
        Quantity = given.Word(Quantity),
        Method = given.Word(QuestionSettings.DistributionMethod),
        Modes = (int?)given.Whole(Modes),
    });

    public static TailOptions ToTailOptions(this GivenSettings given)
    {
        TailOptions options = given.Apply(new TailOptions { Quantity = given.Word(Quantity) });
        var method = QuestionSettings.TailMethod;
        return given.IsNamed(method) ? options with { Method = given.Word(method) } : options;
    }

    /// <summary>
    /// The options of the rates of fades, but for their fade times. Such a fade is unbroken, whatever else Z is.
    /// </summary>
    public static FadeOptions ToFadeOptions(this GivenSettings given) =>
        given.Apply(new FadeOptions { Method = given.Word(QuestionSettings.FadeMethod) });

    /// <summary>Whether a margin is to meet a mean time between fades, and not a probability.</summary>
    public static bool AsksForMeanTime(this GivenSettings given)
    {
        bool asks = given.OneOf(Probability) == MeanTimeBetween;
        if (asks && given.Has(Quantity) && given.Word(Quantity) == FadeQuantity.Total)
        {
            throw Quantity.Refusal("A mean time is between unbroken fades, and a total needs a window. Leave it out.");
        }

        return asks;
    }

    public static MomentOptions ToMomentOptions(this GivenSettings given) =>
        given.ForTotal(new MomentOptions { Method = given.Word(QuestionSettings.MomentMethod) });

    public static GradientOptions ToGradientOptions(this GivenSettings given) => given.Apply(new GradientOptions
    {
        Quantity = given.Word(Quantity),
        Method = given.Word(QuestionSettings.GradientMethod),
        Parameters = given.ToParameters(),
        Step = given.Number(Step),
    });

    public static DesignOptions ToDesignOptions(this GivenSettings given)
    {
        given.ExactlyOneOf(TargetMean);
        static (double, double) Range(double[] pair) =>
            pair is [var min, var max] ? (min, max) : throw Bounds.Refusal("Give each range as LO,HI.");
        return given.ForTotal(new DesignOptions
        {
            Parameters = given.ToParameters() ?? throw Wrt.Refusal("Name the parameters to vary, such as power."),
            TargetMean = given.Number(TargetMean),
            Costs = given.Numbers(Cost),
            Bounds = given.Numbers(Bounds)?.Chunk(2).Select(Range).ToArray(),
            Method = given.Word(QuestionSettings.GradientMethod),
        });
    }

    /// <summary>The options of a call that draws paths or numbers, and estimates nothing from them.</summary>
    public static WorkOptions ToWorkOptions(this GivenSettings given) => given.ForTotal(new WorkOptions());

    public static FitOptions ToFitOptions(this GivenSettings given)
    {
        string? word = given.Text(FitModel);
        string words = string.Join(", ", FitModel.ValueName.Split('|'));
        bool chooses = "auto".Equals(word?.Trim(), StringComparison.OrdinalIgnoreCase);
        ChannelModel? model = word is null || chooses ? default(ChannelModel) : ChannelSettings.Model.TryParse(word);
        return new()
        {
            ChoosesModel = chooses,
            Model = model ?? throw FitModel.Refusal($"It must be one of {words}, but is '{word}'."),
            Spectrum = given.Has(QuestionSettings.FitSpectrum) ? given.Word(QuestionSettings.FitSpectrum) : null,
            Threads = given.ToWorkOptions().Threads,
        };
    }

    public static TraceOptions ToTraceOptions(this GivenSettings given) => new()
    {
        Unit = given.Has(Unit) ? given.Word(Unit) : null,
        Column = given.Text(QuestionSettings.Column),
        TimeColumn = given.Text(TimeColumn),
        TimeAxis = (int?)given.Whole(TimeAxis),
        SamplePeriod = given.Number(ProblemSettings.SamplePeriod),
        TimeUnit = given.Has(QuestionSettings.TimeUnit) ? given.Word(QuestionSettings.TimeUnit) : null,
        Where = given.Text(Where)?.Split('\n') ?? [],
        Missing = given.Numbers(Missing) ?? [],
        From = given.Number(From),
        To = given.Number(To),
        Every = (int?)given.Whole(Every) ?? 1,
        Lost = given.Has(Lost) ? given.Word(Lost) : null,
    };

    /// <summary>The fade times, all checked before any of them is run. Null where there are none.</summary>
    public static double[]? ToFadeTimes(this GivenSettings given) =>
        given.Numbers(At) is { } times ? FadeTimeList.Checked(times, At.Name) : null;

    /// <summary>Whether a method was given, and not as the word that every other question has for its default.</summary>
    private static bool IsNamed(this GivenSettings given, Setting method) =>
        given.Text(method) is { } word && !word.Equals("auto", StringComparison.OrdinalIgnoreCase);

    private static T ForTotal<T>(this GivenSettings given, T options)
        where T : WorkOptions
    {
        if (given.Word(Quantity) != FadeQuantity.Total)
        {
            throw Quantity.Refusal(
                "Only a distribution, a tail, a margin and a gradient can take the longest fade. Leave it out.");
        }

        return given.Apply(options);
    }

    private static Parameter[]? ToParameters(this GivenSettings given)
    {
        if (given.Text(Wrt) is not { } list)
        {
            return null;
        }

        WordSetting<Parameter> word = new(Wrt.Name, "One parameter");
        return Array.ConvertAll(list.Split(','), word.Parse);
    }
}

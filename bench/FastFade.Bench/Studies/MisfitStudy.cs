using FastFade.Bench.Common;

namespace FastFade.Bench.Studies;

/// <summary>
/// How far a fit's margins miss on links that it has no model for, and how often it warns on those that it has.
/// </summary>
/// <remarks>The event is 4 faded slots in a row within a window of 20.</remarks>
internal static class MisfitStudy
{
    /// <summary>
    /// A log has 1,000 windows. The true thresholds come from a run of the same link that is 100 times as long.
    /// </summary>
    private const int Samples = 20_000, TrueSamples = 100 * Samples, Window = 20, FadedSlots = 4;

    private const int LogsOfAKind = 10;

    /// <summary>The code was tuned on seeds below 100, and on those from a million on.</summary>
    private const ulong FirstSeed = 1001;

    private const double TooHopefulDb = 1.5, TooCautiousDb = 3;

    /// <summary>A log holds about 30, 10 and 3 such windows, and mostly none of the last.</summary>
    private static readonly double[] Probabilities = [0.03, 0.01, 0.003, 0.0003];

    public static void Run()
    {
        Markdown.Header(
            "links",
            "probability",
            "logs answered",
            "most above the log's own threshold (dB)",
            "over 1.5 dB too hopeful: margin, replay",
            "over 3 dB too cautious: margin, replay",
            "RMS miss (dB): margin, replay",
            "intervals that hold: margin, replay");
        Result[] strange = Results(SimulatedLog.Strange, FirstSeed);
        Result[] own = Results(SimulatedLog.Own, FirstSeed + (ulong)(SimulatedLog.Strange.Count * LogsOfAKind));
        (string Name, Result[] Results)[] groups = [("with no model", strange), ("of its own models", own)];
        Array.ForEach(groups, group => Report(group.Name, group.Results));
        Console.WriteLine();
        Markdown.Header("links", "logs answered", "the fit warns", "the fit or a margin warns of the model");
        foreach (var (name, results) in groups)
        {
            Markdown.Row(
                name,
                $"{results.Length}",
                $"{results.Count(result => result.FitWarns)}",
                $"{results.Count(result => result.FitWarns || result.Answers.Any(answer => answer.IsContradicted))}");
        }
    }

    /// <summary>A log that draws a refusal is left out, which the count of the logs then shows.</summary>
    private static Result[] Results(IReadOnlyList<(string Name, Func<SimulatedLog, double[]> Levels)> kinds, ulong firstSeed)
    {
        var results = new Result?[kinds.Count * LogsOfAKind];
        Parallel.For(0, results.Length, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, index =>
        {
            var (name, levels) = kinds[index % kinds.Count];
            try
            {
                results[index] = Of(name, levels, firstSeed + (ulong)index);
            }
            catch (ArgumentException refusal)
            {
                Console.Error.WriteLine($"{firstSeed + (ulong)index}, {name}: refused. {refusal.Message}");
            }
        });
        return [.. results.OfType<Result>()];
    }

    private static Result Of(string name, Func<SimulatedLog, double[]> levelsOf, ulong seed)
    {
        double[] levels = levelsOf(new(seed, run: 0, Samples));
        double[] trueDepths = Depths(levelsOf(new(seed, run: 1, TrueSamples)));
        double[] depths = Depths(levels);
        var trace = SignalTrace.FromLevels(levels, LevelUnit.Db, SimulatedLog.Period);
        ChannelFit fit = trace.Fit(new() { ChoosesModel = true, Threads = 1 });
        (Estimate Level, bool IsContradicted) Margin(double probability, DistributionMethod method)
        {
            DistributionOptions options = new() { Quantity = FadeQuantity.Longest, Method = method, Threads = 1 };
            var margin = FadeTime.Margin(
                fit.Channel, Window * SimulatedLog.Period, Window, (FadedSlots - 1) * SimulatedLog.Period, probability, options);
            var (value, error, lower, upper) = margin.ThresholdDb!.Value;
            double powerDb = (20 * Math.Log10(margin.Threshold.Value)) - value;
            bool isContradicted = margin.Warnings.Any(warning => warning.Contains("contradicts", StringComparison.Ordinal));
            return (new(value + powerDb, error, lower + powerDb, upper + powerDb), isContradicted);
        }

        Answer AnswerTo(double probability)
        {
            var (level, isContradicted) = Margin(probability, DistributionMethod.Auto);
            Estimate? replay = probability * Samples >= Window ? Margin(probability, DistributionMethod.Replay).Level : null;
            return new(level, replay, Quantile(depths, probability), Quantile(trueDepths, probability), isContradicted);
        }

        Result result = new(fit.Warnings.Count > 0, Array.ConvertAll(Probabilities, AnswerTo));
        IEnumerable<string> misses = result.Answers.Select(answer => FormattableString.Invariant(
            $"{answer.Margin.Value - answer.TrueDb:0.0}{(answer.IsContradicted ? " (contradicted)" : "")}"));
        Console.Error.WriteLine(
            $"{seed}, {name}: {fit.Channel.Model}, {string.Join(' ', misses)}. {string.Join(' ', fit.Warnings)}");
        return result;
    }

    /// <summary>
    /// For each window, the level above which it has the event, in rising order. It shares no code with the replay.
    /// </summary>
    public static double[] Depths(double[] levels)
    {
        static double[] Sliding(double[] values, int width, Func<double, double, double> pick) =>
        [
            .. Enumerable.Range(0, values.Length - width + 1)
            .Select(first => new ArraySegment<double>(values, first, width).Aggregate(pick)),
        ];
        double[] depths = Sliding(Sliding(levels, FadedSlots, Math.Max), Window - FadedSlots + 1, Math.Min);
        Array.Sort(depths);
        return depths;
    }

    public static double Quantile(double[] sorted, double share) => sorted[(int)Math.Ceiling(share * sorted.Length) - 1];

    private static void Report(string links, Result[] results)
    {
        foreach (var (index, probability) in Probabilities.Index())
        {
            Answer[] answers = Array.ConvertAll(results, result => result.Answers[index]);
            bool isShown = answers[0].Replay is not null;
            string Both(Func<(Estimate Level, double TrueDb)[], double> measure, string format = "0")
            {
                string Of(Func<Answer, Estimate> level) => measure(Array.ConvertAll(answers, each => (level(each), each.TrueDb)))
                    .ToString(format, System.Globalization.CultureInfo.InvariantCulture);
                return Of(each => each.Margin) + (isShown ? $", {Of(each => each.Replay!.Value)}" : "");
            }

            Markdown.Row(
                links,
                FormattableString.Invariant($"{probability}"),
                $"{answers.Length}",
                isShown ? FormattableString.Invariant($"{answers.Max(each => each.Margin.Value - each.LogDb):+0.00;-0.00}") : "",
                Both(all => all.Count(each => each.Level.Value - each.TrueDb > TooHopefulDb)),
                Both(all => all.Count(each => each.TrueDb - each.Level.Value > TooCautiousDb)),
                Both(all => Math.Sqrt(all.Average(each => Math.Pow(each.Level.Value - each.TrueDb, 2))), "0.00"),
                Both(all => all.Count(each => FitStudy.Holds(each.Level, each.TrueDb))));
        }
    }

    private sealed record Answer(Estimate Margin, Estimate? Replay, double LogDb, double TrueDb, bool IsContradicted);

    private sealed record Result(bool FitWarns, Answer[] Answers);
}

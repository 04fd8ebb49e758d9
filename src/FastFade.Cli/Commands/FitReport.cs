using FastFade.Cli.Output;
using FastFade.Core.Catalogue;

namespace FastFade.Cli.Commands;

/// <summary>What <c>fastfade fit</c> prints.</summary>
internal static class FitReport
{
    public static Report Of(string command, string path, SignalTrace trace, ChannelFit fit, double seconds)
    {
        Fields[] rows = [.. fit.Parameters.Select(parameter => parameter.Word()).Zip(fit.Values, Fields.Named)];
        string samples = trace.Recording.IsOfLosses ? "losses" : trace.Unit?.Word() ?? "iq";
        int? lost = trace.Recording.Lost?.Count;
        var leftOut = trace.Recording.LeftOut;
        Fields facts = new()
        {
            { "file", path },
            { "columns", trace.Columns },
            { "unit", samples },
            { "samples", trace.Count },
            { "samplePeriod", trace.SamplePeriod },
            { "regular", trace.IsRegular },
            { "duration", trace.Duration },
            { "meanPowerDb", Decibels(fit.TraceMeanPower) },
            { "lost", lost },
            { "leftOut", leftOut.Select(each => new Fields { { "reason", each.Reason }, { "rows", each.Rows } }) },
        };
        Fields[] comparisons = [.. fit.Comparisons.Select(each =>
            new Fields { { "name", each.Statistic.Word() }, { "at", each.At } }.With(each.Trace).With("model", each.Model))];
        Findings found = new(fit.Method, new(), [fit], rows)
        {
            ValueTitle = "value",
            Extras =
            [
                ("trace", null, facts),
                ("flags", null, Flags(fit.Channel)),
                ("powerDb", null, Decibels(fit.Channel.MeanPower)),
                ("localMeanWindow", null, fit.LocalMeanWindow),
                ("comparisons", null, comparisons),
                ("candidates", null, fit.CandidatesAsJson),
                (ChannelFile.Field, null, ChannelFile.ToJson(fit.Channel)),
            ],
        };
        Fields summary = new()
        {
            { "file", trace.Columns.Length > 0 ? $"{path}: {trace.Columns}" : path },
            { "trace", $"{trace.Count} samples ({samples}), {Spacing(trace)}" },
            { "left out", string.Join(", ", leftOut) },
            { "lost", lost is null ? "" : $"{lost} packets, taken to lie below the lowest level" },
            { "method", $"{found.Method}, in {Tables.Text(seconds, "0.000")} s" },
            { "mean power", trace.Recording.IsOfLosses ? "" : Powers(fit) },
            { "local mean", fit.LocalMeanWindow is { } window ? $"a moving mean of {window} samples in dB" : "" },
            { "flags", Flags(fit.Channel) },
        };
        return found.Describe(command, ProblemFields.Of(fit.Channel), hasSteps: true, seconds) with
        {
            Summary = summary.Without([.. summary.Where(line => line.Value is "").Select(line => line.Key)]),
            Appendices = [[.. fit.Candidates.Select(CandidateRow)], [.. fit.Comparisons.Select(ComparisonRow)]],
        };
    }

    private static double Decibels(double power) => 10 * Math.Log10(power);

    /// <summary>The flags that give this channel. A list follows an '=', since it may begin with a minus.</summary>
    private static string Flags(Channel channel) => $"--model {channel.Model.Word()} " + string.Join(
        ' ', channel.Settings()
            .Select(each => $"--{each.Setting.Name}{(each.Value is Array ? '=' : ' ')}{Tables.Text(each.Value, "g6")}"))
        + (channel.Origin?.Threshold is { } threshold ? $" --threshold-db {Tables.Text(2 * Decibels(threshold), "g6")}" : "");

    private static string Powers(ChannelFit fit)
    {
        string fitted = fit.Channel.Link.ListedLaw is null ? "in the model" : "at the model's median local mean";
        return $"{Tables.Text(Decibels(fit.Channel.MeanPower), "0.00")} dB {fitted}, "
            + $"{Tables.Text(Decibels(fit.TraceMeanPower), "0.00")} dB in the trace";
    }

    private static string Spacing(SignalTrace trace) => (trace.IsRegular ? "" : "typically ")
        + $"{Tables.Text(trace.SamplePeriod, "g6")} s apart, over {Tables.Text(trace.Duration, "g6")} s";

    private static string Criterion(string choice) => choice switch
    {
        "fading" => "BIC over the best",
        "fades" => "dB from the log's",
        _ => "misfit, 1 at most",
    };

    private static Fields CandidateRow(FitCandidate each) => new()
    {
        { "choice", each.Choice },
        { "candidate", each.Name },
        { "criterion", Criterion(each.Choice) },
        { "score", Math.Round(each.Score, 2) },
        { "chosen", each.IsChosen ? "yes" : "no" },
    };

    private static Fields ComparisonRow(FitComparison each) => new()
    {
        { "statistic", each.Statistic.Word() },
        { "at", Tables.Text(each.At, "g4") + (each.Statistic == FitStatistic.Autocorrelation ? " s" : " dB re mean") },
        { "trace", each.Trace.Value },
        { "error", each.Trace.Error },
        { "model", each.Model },
    };
}

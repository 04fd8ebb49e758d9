using System.Text.Json.Nodes;
using FastFade.Core.Catalogue;
using FastFade.Core.Problems;
using FastFade.Estimators.Binding;
using FastFade.Estimators.Calls;
using FastFade.Estimators.Fades;
using FastFade.Estimators.Gradients;
using FastFade.Estimators.Margins;
using FastFade.Estimators.Reporting;
using FastFade.Native.Interop;

namespace FastFade.Native.Calls;

/// <summary>The calls that answer in rows.</summary>
internal static unsafe class Questions
{
    public static Status Ccdf(Call call, FadeProblem problem)
    {
        DistributionOptions options = call.Given.ToDistributionOptions() with { At = call.Given.ToFadeTimes() };
        call.Reserve<RowFields>(FadeTimeList.MaxRows(problem, options.At));
        return Finish(call, FadeTime.Distribution(problem, options, null, call.Cancellation));
    }

    public static Status Finish(Call call, FadeTimeDistribution result)
    {
        call.Detail(result.Problem, result.Quantity);
        return call.Finish(
            result.Method.Word(),
            [result],
            [.. result.FadeTimes.Select(w => RowFields.Of("", result.Exceeding(w), w))],
            result.IsComplete ? Named(("mean", result.Mean), ("variance", result.Variance), ("no-fade", result.NoFade)) : []);
    }

    public static Status Margin(Call call, FadeProblem problem)
    {
        double w = call.Given.Needed(QuestionSettings.At);
        double probability = call.Given.Needed(QuestionSettings.Probability);
        DistributionOptions options = call.Given.ToDistributionOptions();
        Margin result = FadeTime.Margin(problem, w, probability, options, null, call.Cancellation);
        call.Detail(result.Distribution.Problem, options.Quantity, OfMargin(result.MarginDb, result.LogCheck));
        return call.Finish(
            result.Distribution.Method.Word(),
            [result],
            Named(result.Rows()),
            RowFields.Of("probability", result.Distribution.Exceeding(w), w));
    }

    public static Status MarginForMeanTime(Call call, FadeProblem problem)
    {
        double w = call.Given.Needed(QuestionSettings.At);
        double meanTime = call.Given.Needed(QuestionSettings.MeanTimeBetween);
        FadeRateMargin result = FadeTime.MarginForMeanTime(
            problem.Channel, problem.Horizon / problem.Steps, w, meanTime, call.Given.ToFadeOptions(), null, call.Cancellation);
        call.Detail(result.Fades.Problem, default, OfMargin(result.MarginDb, result.LogCheck));
        return call.Finish(
            result.Fades.Method.Word(),
            [result],
            Named(result.Rows()),
            RowFields.Of("mean-time-between", result.Fades.Rows[0].MeanTimeBetween, w));
    }

    public static Status Fades(Call call, FadeProblem problem)
    {
        const int RowsPerTime = 4;
        static RowFields[] RowsOf(LongFades fades) =>
        [
            RowFields.Of("rate", fades.Rate, fades.FadeTime),
            RowFields.Of("share", fades.Share, fades.FadeTime),
            RowFields.Of("time-share", fades.TimeShare, fades.FadeTime),
            RowFields.Of("mean-time-between", fades.MeanTimeBetween, fades.FadeTime),
        ];

        FadeOptions options = call.Given.ToFadeOptions() with { At = call.Given.ToFadeTimes() };
        call.Reserve<RowFields>(RowsPerTime * (options.At?.Count ?? FadeEstimator.MaxDefaultTimes));
        FadeStatistics result = LibraryCall.Run(problem, options, new(null, call.Cancellation), FadeEstimator.Run);
        call.Detail(problem);
        return call.Finish(
            result.Method.Word(),
            [result],
            [.. result.Rows.SelectMany(RowsOf)],
            Named(("outage", result.Outage), ("crossing-rate", result.CrossingRate), ("fade-length", result.FadeLength)));
    }

    public static Status Tail(Call call, FadeProblem problem)
    {
        TailOptions options = call.Given.ToTailOptions();
        double[] times = call.Given.ToFadeTimes() ?? throw call.Given.Missing(QuestionSettings.At);
        call.Reserve<RowFields>(times.Length);
        TailEstimate[] results = FadeTime.Tails(problem, times, options, new(null, call.Cancellation));
        return Finish(call, problem, options.Quantity, times, results);
    }

    public static Status Finish(
        Call call, FadeProblem problem, FadeQuantity quantity, IReadOnlyList<double> times, IReadOnlyList<TailEstimate> results)
    {
        call.Detail(problem, quantity);
        return call.Finish(
            results[0].Method.Word(),
            results,
            [.. times.Zip(results, (w, result) => RowFields.Of("", result.Probability, w, result.EffectiveSampleSize))]);
    }

    public static Status Moments(Call call, FadeProblem problem)
    {
        MomentOptions options = call.Given.ToMomentOptions();
        FadeTimeMoments result = FadeTime.Moments(problem, options, null, call.Cancellation);
        call.Detail(problem);
        return call.Finish(result.Method.Word(), [result], Named(result.Rows));
    }

    public static Status Gradient(Call call, FadeProblem problem)
    {
        double? fadeTime = call.Given.Number(QuestionSettings.At);
        Gradient Find(GradientOptions options) => fadeTime is { } w
            ? FadeTime.TailGradient(problem, w, options, null, call.Cancellation)
            : FadeTime.MeanGradient(problem, options, null, call.Cancellation);
        return Derivatives(call, problem, fadeTime is null ? "mean" : "tail", fadeTime ?? double.NaN, Find);
    }

    public static Status RateGradient(Call call, FadeProblem problem)
    {
        double w = call.Given.Needed(QuestionSettings.At);
        Gradient Find(GradientOptions options) =>
            LibraryCall.Run(
                problem, options, new(null, call.Cancellation), (p, o, meter) => GradientMethods.OfRate(p, w, o, meter));
        return Derivatives(call, problem, "rate", w, Find);
    }

    public static Status Optimize(Call call, FadeProblem problem)
    {
        DesignOptions options = call.Given.ToDesignOptions();
        call.Reserve<RowFields>(options.Parameters.Count);
        Design result = FadeTime.Optimize(problem, options, null, call.Cancellation);
        JsonArray history = new([.. result.History.Select(iterate => Details.Numbers(iterate.Values))]);
        call.Detail(result.Problem, FadeQuantity.Total, ("outcome", result.Outcome.Word()), ("history", history));
        return call.Finish(
            result.Method.Word(),
            [result],
            [.. result.Parameters.Zip(result.Values, (parameter, value) => RowFields.Of(parameter.Word(), value))],
            RowFields.Of("mean", result.Mean));
    }

    public static Status Fit(Call call, TraceFields trace)
    {
        FitOptions options = call.Given.ToFitOptions();
        var samples = trace.ToTrace(call.Given.ToTraceOptions(), call.Cancellation);
        string? output = trace.ToOutput(samples.Recording.PairedFiles);
        ChannelFit result = samples.Fit(options, null, call.Cancellation);
        if (output is not null)
        {
            result.Save(output);
        }

        RowFields[] rows =
        [
            .. result.Parameters.Zip(result.Values, (parameter, value) => RowFields.Of(parameter.Word(), value)),
            .. result.Comparisons.Select(each => RowFields.Of(each.Statistic.Word(), each.Trace, each.At, each.Model)),
        ];
        return call.Finish(result.Method, [result], rows);
    }

    private static (string, JsonNode?)[] OfMargin(Estimate? marginDb, LogCheck? check) =>
        check is null ? [("marginDb", marginDb?.Value)] : [("marginDb", marginDb?.Value), ("replay", check.ToJson())];

    private static Status Derivatives(Call call, FadeProblem problem, string of, double w, Func<GradientOptions, Gradient> find)
    {
        GradientOptions options = call.Given.ToGradientOptions();
        call.Reserve<RowFields>((options.Parameters ?? ProblemParameters.Own(problem.Channel)).Count);
        Gradient result = find(options);
        JsonArray elasticities = Details.Numbers(result.Parameters.Select(each => result.Elasticity(each, problem)));
        call.Detail(problem, options.Quantity, ("elasticity", elasticities));
        return call.Finish(
            result.Method.Word(),
            [result],
            [.. result.Parameters.Select(
                each => RowFields.Of(each.Word(), result.Derivative(each), w, result.LogDerivative(each).Value))],
            RowFields.Of(of, result.Value, w));
    }

    private static RowFields[] Named(params (string Name, Estimate? Value)[] rows) =>
        [.. rows.Where(row => row.Value is not null).Select(row => RowFields.Of(row.Name, row.Value.GetValueOrDefault()))];
}

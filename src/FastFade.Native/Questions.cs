namespace FastFade.Native;

/// <summary>The calls that answer in rows.</summary>
internal static unsafe class Questions
{
    public static Status Ccdf(Call call, FadeProblem problem)
    {
        DistributionOptions options = DistributionOptions(call.Options) with { At = call.Options.Times };
        call.Reserve<RowFields>(FadeTimes.Of(problem, options.At).Count);
        FadeTimeDistribution result = FadeTime.Distribution(problem, options, null, call.Cancellation);
        return call.Finish(
            result.Method.Word(),
            [result],
            [.. result.FadeTimes.Select(w => RowFields.Of("", result.Exceeding(w), w))],
            result.IsComplete ? Named(("mean", result.Mean), ("variance", result.Variance), ("no-fade", result.NoFade)) : []);
    }

    public static Status Margin(Call call, ProblemFields given)
    {
        FadeProblem problem = (given with { Level = 1, ThresholdInDb = 0 }).ToProblem();
        var (w, options) = (call.Options.OneTime, DistributionOptions(call.Options));
        Margin result = FadeTime.Margin(problem, w, call.Options.Probability, options, null, call.Cancellation);
        return call.Finish(
            result.Distribution.Method.Word(),
            [result],
            Named(("threshold", result.Threshold), ("threshold-db", result.ThresholdDb)),
            RowFields.Of("probability", result.Distribution.Exceeding(w), w));
    }

    public static Status Tail(Call call, FadeProblem problem)
    {
        var options = call.Options.Apply(new TailOptions { Method = call.Options.MethodAs<TailMethod>() });
        double[] times = call.Options.Times ?? throw new ArgumentException("Give at least one fade time.", "at");
        call.Reserve<RowFields>(times.Length);
        TailEstimate[] results = Array.ConvertAll(times, w => FadeTime.Tail(problem, w, options, null, call.Cancellation));
        return call.Finish(
            options.Method.Word(),
            results,
            [.. times.Zip(results, (w, result) => RowFields.Of("", result.Probability, w, result.EffectiveSampleSize))]);
    }

    public static Status Moments(Call call, FadeProblem problem)
    {
        var options = call.Options.Apply(new MomentOptions { Method = call.Options.MethodAs<MomentMethod>() });
        FadeTimeMoments result = FadeTime.Moments(problem, options, null, call.Cancellation);
        RowFields[] rows = Named(
            ("mean", result.Mean),
            ("variance", result.Variance),
            ("no-fade", result.NoFade),
            ("outage", result.Outage),
            ("crossing-rate", result.CrossingRate),
            ("fade-length", result.FadeLength));
        return call.Finish(result.Method.Word(), [result], rows);
    }

    public static Status Gradient(Call call, FadeProblem problem)
    {
        OptionFields given = call.Options;
        var options = given.Apply(new GradientOptions
        {
            Method = given.MethodAs<GradientMethod>(),
            Parameters = Memory.Text(given.Wrt)?.Split(',').Select(word => Words.Parse<Parameter>(word, "wrt")).ToArray(),
            Step = given.Step == 0 ? null : given.Step,
        });
        double w = given.AtCount == 0 ? double.NaN : given.OneTime;
        call.Reserve<RowFields>((options.Parameters ?? Parameters.Own(problem.Channel)).Count);
        Gradient result = given.AtCount == 0
            ? FadeTime.MeanGradient(problem, options, null, call.Cancellation)
            : FadeTime.TailGradient(problem, w, options, null, call.Cancellation);
        return call.Finish(
            result.Method.Word(),
            [result],
            [.. result.Parameters.Select(
                each => RowFields.Of(each.Word(), result.Derivative(each), w, result.LogDerivative(each).Value))],
            RowFields.Of(given.AtCount == 0 ? "mean" : "tail", result.Value, w));
    }

    public static Status Fit(Call call, TraceFields trace)
    {
        FitOptions options = new()
        {
            Model = Memory.Word<ChannelModel>(trace.Model, "model"),
            Threads = call.Options.Apply(new WorkOptions()).Threads,
        };
        ChannelFit result = trace.ToTrace(call.Cancellation).Fit(options, null, call.Cancellation);
        RowFields[] rows =
        [
            .. result.Parameters.Zip(result.Values, (parameter, value) => RowFields.Of(parameter.Word(), value)),
            .. result.Comparisons.Select(each => RowFields.Of(each.Statistic.Word(), each.Trace, each.At, each.Model)),
        ];
        return call.Finish(result.IsFullLikelihood ? "likelihood" : "pair-likelihood", [result], rows);
    }

    private static DistributionOptions DistributionOptions(OptionFields given) => given.Apply(new DistributionOptions
    {
        Method = given.MethodAs<DistributionMethod>(),
        Quantity = Memory.Word<FadeQuantity>(given.Quantity, "quantity"),
        Modes = given.Modes == 0 ? null : given.Modes,
    });

    private static RowFields[] Named(params (string Name, Estimate? Value)[] rows) =>
        [.. rows.Where(row => row.Value is not null).Select(row => RowFields.Of(row.Name, row.Value.GetValueOrDefault()))];
}

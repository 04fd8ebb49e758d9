namespace FastFade.Cli.Plots;

/// <summary>A trace, and its statistics against those of the fitted channel.</summary>
internal static class FitFigure
{
    /// <summary>The segments of the trace and the points of a curve that are drawn. Each gets a pixel or a few.</summary>
    private const int Stretches = 300, CurvePoints = 100;

    public static Figure Of(SignalTrace trace, ChannelFit fit, string file, string caption)
    {
        string title = $"The fit to {Path.GetFileName(file)}";
        if (trace.Recording.IsOfLosses)
        {
            var lost = StretchesOf(trace).Select(each => (each.Time, 1 - each.Mean));
            return new(title, caption, [new Panel("time (s)", "share lost").Line("trace", lost)]);
        }

        Channel channel = fit.Channel;
        var statistics = fit.Comparisons.ToLookup(each => each.Statistic);
        Panel Compared(FitStatistic statistic, string across, string up)
        {
            FitComparison[] points = [.. statistics[statistic]];
            bool isLag = statistic == FitStatistic.Autocorrelation;
            double[]? range = isLag ? null : [.. points.SelectMany(each => (double[])[each.Model, each.Trace.Value])];
            Channel fading = (channel.Link.Motion is null ? channel.Unshadowed : channel).OfDrawnShape;
            var curve = isLag && points.Length > 0
                ? Between(0, points[^1].At).Select(lag => (lag, fading.PowerAutocorrelation(lag)))
                : points.Select(each => (each.At, each.Model));
            return new Panel(across, up, range)
                .Line("model", curve, isReference: true)
                .Dots("trace", [.. points.Select(each => (each.At, each.Trace))]);
        }

        const string Level = "threshold (dB from the mean power)";
        return new(
            title,
            caption,
            [
                Levels(trace).Level("fitted mean power", Decibels(channel.MeanPower)),
                Compared(FitStatistic.Autocorrelation, "lag (s)", "correlation of the fading power"),
            ],
            [Compared(FitStatistic.Outage, Level, "outage")],
            [
                Compared(FitStatistic.FadeRate, Level, "fades a second"),
                Compared(FitStatistic.FadeLength, Level, "mean fade length (s)"),
            ]);
    }

    private static double Decibels(double power) => 10 * Math.Log10(power);

    private static IEnumerable<double> Between(double first, double last) =>
        Enumerable.Range(0, CurvePoints + 1).Select(n => first + ((last - first) * n / CurvePoints));

    private static Panel Levels(SignalTrace trace)
    {
        var stretches = StretchesOf(trace).Where(stretch => stretch.Max > 0).ToArray();
        return new Panel("time (s)", "level (dB)")
            .Band("range", [.. stretches.Select(each => (each.Time, Decibels(each.Min), Decibels(each.Max)))])
            .Line("local mean", stretches.Select(each => (each.Time, Decibels(each.Mean))));
    }

    /// <summary>The mean and the range of the power in each stretch of the trace.</summary>
    private static IEnumerable<(double Time, double Min, double Mean, double Max)> StretchesOf(SignalTrace trace)
    {
        int count = Math.Min(Stretches, trace.Count);
        for (int stretch = 0; stretch < count; stretch++)
        {
            int from = (int)((long)trace.Count * stretch / count);
            int to = (int)((long)trace.Count * (stretch + 1) / count);
            IEnumerable<double> powers = Enumerable.Range(from, to - from).Select(trace.PowerAt);
            double min = powers.Where(power => power > 0).DefaultIfEmpty(0).Min();
            yield return (trace.TimeAt((from + to) / 2), min, powers.Average(), powers.Max());
        }
    }
}

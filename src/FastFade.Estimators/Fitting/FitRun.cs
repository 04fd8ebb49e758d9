namespace FastFade;

/// <summary>Fits a model, and then checks it against the trace.</summary>
internal static class FitRun
{
    public static ChannelFit Run(SignalTrace trace, FitOptions options, ProgressMeter meter)
    {
        TraceMoments moments = new(trace);
        Require.That(
            moments.Power is { Mean: >= 1e-40 and <= 1e40 } or { Variance: 0 } && trace.SamplePeriod is >= 1e-30 and <= 1e30,
            nameof(trace),
            "The mean power must be from 1e-40 to 1e40, and the sample period from 1e-30 to 1e30. Change their units.");
        Require.That(
            moments.Power.Variance > 1e-20 * moments.Power.Mean * moments.Power.Mean,
            nameof(trace),
            "The level never changes, so there is no fading to fit.");
        var likelihood = Likelihood.Of(trace, moments, options.Model);
        var (values, converged) = new Ascent(likelihood, options.Threads, meter).Run();
        double[] found = Array.ConvertAll(values, value => value.Value);
        Channel channel = options.Model == ChannelModel.Beckmann
            ? Channel.Beckmann(new(found[0], found[1], found[2]), new(found[3], found[4], found[5]))
            : Channel.Of(options.Model, shape: found[^1], meanPower: found[0], rate: found[1]);
        Comparer comparer = new(trace, moments, channel, meter.Cancellation);
        FitComparison[] comparisons = comparer.Run(options.ComparesFades);
        string[] warnings = new Misfit(trace, moments, channel, comparer).Warnings(comparisons);
        meter.Finish();
        return new(channel, Array.ConvertAll(likelihood.Readings, reading => reading.Parameter), values)
        {
            IsFullLikelihood = likelihood.IsFull,
            Comparisons = comparisons,
            Converged = converged,
            Warnings =
            [
                .. trace.Warnings,
                .. Cautions.When(!converged, "The likelihood's maximum was not found, so the values and errors are unreliable."),
                .. warnings,
            ],
        };
    }
}

using FastFade.Core.Checks;
using FastFade.Core.ClosedForms;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Logs.Fitting.Likelihoods;
using FastFade.Logs.Fitting.Links;
using FastFade.Logs.Recordings;
using FastFade.Simd.Random;

namespace FastFade.Logs.Fitting;

/// <summary>Measures a trace's outage, autocorrelation and fades, and compares them with a channel's.</summary>
internal sealed class FitDiagnostics(
    Recording trace, TraceMoments moments, Channel channel, ILinkStatistics statistics, CancellationToken cancellation)
{
    /// <summary>The batches for a batch-means error. This many give that error to about an eighth of itself.</summary>
    private const int Stretches = 32;

    /// <summary>The fewest faded samples, or fades, that are worth a comparison.</summary>
    private const double MinEvents = 10;

    /// <summary>The lags end once the model's correlation is below this, since longer ones would show only noise.</summary>
    private const double MinCorrelation = 0.01;

    /// <summary>The longest lags that are kept. They span a factor of 128, which covers the correlation's fall.</summary>
    private const int LastLags = 8;

    /// <summary>An unevenly sampled trace is represented by a random sample of this many gaps.</summary>
    private const int DrawnGaps = 4000;

    /// <summary>The search for a quantile: a range in dB that holds every model's, and a precision beyond 3 digits.</summary>
    private const double LowestDb = -200, HighestDb = 20, RelativePrecision = 1e-4, FinestDb = 1e-9;

    /// <summary>The outages at which the trace is compared, and those at which the costlier fade lengths are too.</summary>
    private static readonly double[] Outages = [0.001, 0.01, 0.03, 0.1, 0.3, 0.5, 0.9], FadeOutages = [0.01, 0.1, 0.5];

    private readonly Channel drawn = channel.OfDrawnShape;

    /// <summary>The step in dB that the levels were rounded to, where the fit allowed for it.</summary>
    public double RoundingDb { get; init; }

    /// <param name="withFades">Whether the fades are compared too.</param>
    /// <param name="ofFading">The diagnostics of the trace without its local mean, which give the autocorrelation.</param>
    public FitComparison[] Run(bool withFades, FitDiagnostics ofFading)
    {
        double[] chances = Array.FindAll(Outages, chance => chance * trace.Count >= MinEvents);
        FitComparison[] outages = Array.ConvertAll(chances, chance => Outage(Quantile(chance)));

        // The levels of lost packets were filled in, and bear nothing out.
        bool IsKnown(FitComparison each) => !(20 * Math.Log10(Envelope(each.At)) < trace.FloorDb);
        var fades =
            outages.Where((each, index) => withFades && IsKnown(each) && FadeOutages.Contains(chances[index])).SelectMany(Fades);
        return [.. outages.Where(IsKnown), .. ofFading.Lags().Select(ofFading.Autocorrelation), .. fades.OrderBy(
            each => each.Statistic)];
    }

    /// <summary>The ratio of two sums over the samples, with its standard error by batch means.</summary>
    public Estimate Ratio(Func<int, (double, double)> terms, int first = 0) => Ratio(SumsByStretch(terms, first));

    /// <summary>The channel's correlation across some samples, as a mean over the trace's own gaps.</summary>
    /// <remarks>
    /// Under a local mean that moves, each value costs a double integral, and so the median gap stands for all.
    /// </remarks>
    public double ModelCorrelation(int lag) => channel.Link.Motion is null
        ? PairEnds(lag).Average(n => drawn.PowerAutocorrelation(trace.Gap(n, lag) * trace.SamplePeriod))
        : drawn.PowerAutocorrelation(MedianTime(lag));

    /// <summary>The squared change of the power across some samples, in units of its mean.</summary>
    public double SquaredChange(int n, int lag) => Square((trace.Power(n) - trace.Power(n - lag)) / moments.Power.Mean);

    private static double Square(double x) => x * x;

    private static Estimate Ratio((double Numerator, double Denominator)[] sums)
    {
        double total = sums.Sum(sum => sum.Denominator);
        double ratio = sums.Sum(sum => sum.Numerator) / total;
        double squares = sums.Sum(sum => Math.Pow(sum.Numerator - (ratio * sum.Denominator), 2));
        return Estimate.Around(ratio, Math.Sqrt(squares * Stretches / (Stretches - 1)) / total);
    }

    private (double Numerator, double Denominator)[] SumsByStretch(Func<int, (double, double)> terms, int first)
    {
        var sums = new (double Numerator, double Denominator)[Stretches];
        long count = trace.Count - first;
        for (int stretch = 0; stretch < Stretches; stretch++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int n = first + (int)(count * stretch / Stretches); n < first + (count * (stretch + 1) / Stretches); n++)
            {
                var (numerator, denominator) = terms(n);
                sums[stretch] = (sums[stretch].Numerator + numerator, sums[stretch].Denominator + denominator);
            }
        }

        return sums;
    }

    private double Envelope(double decibels) => Threshold.FromDb(decibels).EnvelopeOf(channel);

    /// <summary>The level in dB that the channel is below with some chance, rounded to a few digits.</summary>
    private double Quantile(double chance)
    {
        // An outage with no closed form costs about a hundred times more, so the trace's own quantile is used.
        double TraceOutage(double envelope) =>
            LevelSeries.Drawn(trace.Count).Average(n => trace.Envelope(n) < envelope ? 1.0 : 0);
        bool isClosed = channel.Dynamics.ClosedLaw is not null;
        bool IsBelow(double decibels) => (isClosed ? ModelOutage(Envelope(decibels)) : TraceOutage(Envelope(decibels))) < chance;
        static bool IsNarrow(double low, double high) => high - low <= Math.Max(RelativePrecision * Math.Abs(low), FinestDb);
        double high = Bisection.Narrow(LowestDb, isClosed ? HighestDb : -LowestDb, IsBelow, IsNarrow).High;

        // Rounded readings lie on a grid, where a threshold would be ambiguous. Move it halfway to the next step.
        if (RoundingDb > 0)
        {
            double onGrid = 10 * Math.Log10(Enumerable.Range(0, trace.Count).Max(trace.Power) / channel.MeanPower);
            high = onGrid + (RoundingDb * (Math.Round((high - onGrid) / RoundingDb) + 0.5));
        }

        return Require.Rounded(high, 3);
    }

    /// <summary>Lags that double until the correlation dies out. Of a long list, the first and the last few are kept.</summary>
    private IEnumerable<int> Lags()
    {
        List<int> lags = [1, 2];
        while (lags[^1] <= trace.Count / Stretches / 2 && ModelCorrelation(lags[^1]) > MinCorrelation)
        {
            lags.Add(2 * lags[^1]);
        }

        return lags.Take(1).Union(lags.TakeLast(LastLags));
    }

    /// <summary>The later index of some pairs of samples that lie a lag apart. One pair stands for a regular trace.</summary>
    private IEnumerable<int> PairEnds(int lag)
    {
        if (trace.IsRegular)
        {
            return [lag];
        }

        if (trace.Count <= DrawnGaps)
        {
            return Enumerable.Range(lag, trace.Count - lag);
        }

        return Enumerable.Range(0, DrawnGaps).Select(draw => lag + (int)(SplitMix.Uniform(1, (ulong)draw) * (trace.Count - lag)));
    }

    private FitComparison Outage(double decibels)
    {
        double envelope = Envelope(decibels);
        double level = envelope * envelope;
        Estimate share = Ratio(n => (trace.Power(n) < level ? 1 : 0, 1));
        double model = ModelOutage(envelope);
        double min = Math.Sqrt(Math.Max(1, share.Value * (1 - share.Value) * trace.Count));
        return new(
            FitStatistic.Outage, decibels, Estimate.Within(share.Value, Math.Max(share.Error, min / trace.Count), 1), model);
    }

    /// <summary>It is found from the mean squared change, which stays accurate where the correlation is near 1.</summary>
    private FitComparison Autocorrelation(int lag)
    {
        double Spread(int n) => Square((trace.Power(n) / moments.Power.Mean) - 1);
        Estimate decorrelation = Ratio(n => (SquaredChange(n, lag), Spread(n) + Spread(n - lag)), first: lag);
        return new(FitStatistic.Autocorrelation, MedianTime(lag), decorrelation.Complement, ModelCorrelation(lag));
    }

    /// <summary>The median time between two samples that lie a lag apart.</summary>
    private double MedianTime(int lag)
    {
        double[] gaps = [.. PairEnds(lag).Select(n => trace.Gap(n, lag)).Order()];
        return gaps[gaps.Length / 2] * trace.SamplePeriod;
    }

    /// <summary>The mean length of the fades and their rate. There are none to compare where the trace has few.</summary>
    private FitComparison[] Fades(FitComparison outage)
    {
        double envelope = Envelope(outage.At);
        double level = envelope * envelope;
        double period = trace.SamplePeriod;
        (double, double) Terms(int n)
        {
            bool isFaded = trace.Power(n) < level;
            bool begins = isFaded && trace.Power(n - 1) >= level;
            return (isFaded ? period : 0, begins ? 1 : 0);
        }

        (double FadedTime, double Fades)[] sums = SumsByStretch(Terms, first: 1);
        if (sums.Sum(sum => sum.Fades) < MinEvents)
        {
            return [];
        }

        var durations = SumsByStretch(_ => (0, period), first: 1).Select(sum => sum.Denominator);
        Estimate rate = Ratio([.. sums.Select(sum => sum.Fades).Zip(durations)]);
        double entering = ModelEntering(envelope);
        return
        [
            new(FitStatistic.FadeLength, outage.At, Ratio(sums), period * outage.Model / entering),
            new(FitStatistic.FadeRate, outage.At, rate, entering / period),
        ];
    }

    private double ModelOutage(double envelope) =>
        channel.Dynamics.ClosedLaw?.Outage(envelope) ?? statistics.Outage(channel, envelope, cancellation);

    /// <summary>The channel's chance that a sample begins a fade.</summary>
    private double ModelEntering(double envelope)
    {
        double period = trace.SamplePeriod;
        if (channel.Link != Link.None)
        {
            return period * statistics.FadeRate(channel, envelope, period, samples: 1, cancellation);
        }

        // The chance of a crossing grows about as the root of the gap, so uneven gaps are averaged on that scale.
        double longest = Math.Max(1, 2 / (2 * channel.Markov.FastestReversion) / period);
        double gap = trace.IsRegular ? 1 : Square(PairEnds(1).Average(n => Math.Sqrt(Math.Min(trace.Gap(n), longest))));
        return LevelCrossings.Entering(channel.Markov, envelope, gap * period, cancellation).Value;
    }
}

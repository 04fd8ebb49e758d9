using FastFade.Bench.Common;

namespace FastFade.Bench.Studies;

/// <summary>How often the 95% intervals of the methods for links hold the truth, and their variance for each path.</summary>
/// <remarks>The truths under a spectrum are those of tests/reference, and the others are the exact method's.</remarks>
internal static class LinkStudy
{
    private const int Seeds = 200;

    public static void Run()
    {
        Channel clarke = Problems.Clarke(0).Channel;
        Channel fast = Channel.Rayleigh(meanPower: 1, Spectrum.Clarke(100));
        Channel rice = Channel.Rice(kFactor: 4, meanPower: 1, Spectrum.Clarke(70), lineOfSightDopplerHz: 49);
        Channel markov = Channel.Rayleigh(meanPower: 1, rate: 100);
        static FadeProblem Window(Channel channel, double decibels, double horizon = 0.1) =>
            new(channel, Threshold.FromDb(decibels), horizon, steps: 100);

        Markdown.Header("method", "problem", "truth", $"intervals that hold it, of {Seeds}", "variance per path / P²");
        Longest("Clarke, over 3 in a row at −60 dB", Window(clarke, -60), 0.003, 7.6641e-12);
        Longest("Clarke, over 30 in a row at −25 dB", Window(clarke, -25), 0.03, 1.3907e-8);
        Longest("Rice with a moving line of sight", Window(rice, -25, 0.05), 0.0035, 2.2208e-6);
        Longest("4 selected branches", Window(fast.WithBranches(4, Combining.Selection), -18, 0.05), 0.0005, 2.1699e-8);
        Longest("exponential, with 8 dB of shadowing", Window(markov.WithShadowing(8), -60), 0.003, truth: null);
        Total("Clarke, over 10 in all at −35 dB", Window(clarke, -35), 0.01, 1.1726e-7);
        Total("Clarke, over 30 in all at −22 dB", Window(clarke, -22), 0.03, 4.2075e-7);
        Total("exponential, over 40 in all at −15 dB", Window(markov, -15), 0.04, truth: null);

        double rate = FadeTime.Fades(clarke, Threshold.FromDb(-20), samplePeriod: null, new() { At = [0] }).CrossingRate.Value;
        Row("`fades`", "Clarke, all fades in continuous time", rate, seed =>
        {
            FadeOptions options = new() { Method = FadeMethod.GaussianTilt, At = [0], Seed = seed };
            FadeStatistics fades = FadeTime.Fades(clarke, Threshold.FromDb(-20), samplePeriod: null, options);
            return (fades.CrossingRate, fades.Paths);
        });

        double threshold = FadeTime.MarginForMeanTime(markov, 0.001, fadeTime: 0.003, meanTimeBetween: 1e9).Threshold.Value;
        Row("`margin`", "exponential, the threshold for 1e9 s, by the tilt", threshold, seed =>
        {
            FadeOptions options = new() { Method = FadeMethod.GaussianTilt, Seed = seed };
            FadeRateMargin margin = FadeTime.MarginForMeanTime(markov, 0.001, fadeTime: 0.003, meanTimeBetween: 1e9, options);
            return (margin.Threshold, margin.Paths);
        });
    }

    /// <summary>So few paths that the estimate's error is several times the reference's.</summary>
    private static void Longest(string name, FadeProblem problem, double w, double? truth) =>
        Tail(
            name, problem, w, truth, new() { Method = TailMethod.GaussianTilt, Quantity = FadeQuantity.Longest, Paths = 25_600 });

    private static void Total(string name, FadeProblem problem, double w, double? truth) =>
        Tail(name, problem, w, truth, new() { Method = TailMethod.Subset, Paths = 1_500_000 });

    private static void Tail(string name, FadeProblem problem, double w, double? truth, TailOptions options)
    {
        truth ??= FadeTime.Distribution(problem, new() { Quantity = options.Quantity, At = [w] }).Exceeding(w).Value;
        Row(options.Method == TailMethod.Subset ? "`subset`" : "`gaussian-tilt`", name, truth.Value, seed =>
        {
            TailEstimate tail = FadeTime.Tail(problem, w, options with { Seed = seed });
            return (tail.Probability, tail.Paths);
        });
    }

    private static void Row(string method, string name, double truth, Func<ulong, (Estimate Estimate, long Paths)> run)
    {
        (Estimate Estimate, long Paths)[] runs = [.. Enumerable.Range(1, Seeds).Select(seed => run((ulong)seed))];
        Markdown.Row(
            method,
            name,
            $"{truth:0.00e0}",
            $"{runs.Count(each => each.Estimate.Lower <= truth && truth <= each.Estimate.Upper)}",
            Markdown.Number(runs.Average(each => each.Paths * Math.Pow((each.Estimate.Value / truth) - 1, 2))));
    }
}

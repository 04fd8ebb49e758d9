using System.Text.Json.Nodes;
using FastFade.Estimators.RareEvents.Messages;
using MathNet.Numerics;
using static FastFade.Tests.Estimators.Wideband.Traces;
using static FastFade.Tests.Streamed;

namespace FastFade.Tests.Estimators.Wideband;

/// <summary>
/// A rate of tests/reference is held to 4 combined errors, a false alarm 6 times in 100,000. All else is held to 4.5, and so to 7
/// in a million.
/// </summary>
[Trait("Category", "Slow")]
public class RareLossTests
{
    private const string Narrow = $"{Moving} --sample-period 0.001 --profile epa --bandwidth-mhz 5 --subcarriers 4";

    private const string OneMessage = "--horizon 1 --steps 1 --at 0";

    public static TheoryData<string> Rates => [.. Reference.All("wideband").Select(each => each.Args)];

    public static TheoryData<string> Windows => [.. Reference.All("wideband-windows").Select(each => each.Args)];

    [Theory]
    [MemberData(nameof(Rates))]
    [Trait("Category", "Exhaustive")]
    public void TheMarginInvertsEachReferenceRate(string args)
    {
        JsonNode row = Reference.All("wideband").Single(each => each.Args == args).Node["rates"]![0]!;
        var (rate, error) = ((double)row["value"]!, (double)row["error"]!);
        string[] parts = args.Split(" --threshold-db ");
        bool isHard = args.Contains("eesm", StringComparison.Ordinal) || args.Contains("mmse", StringComparison.Ordinal);
        int paths = isHard ? 1_200_000 : 250_000;
        JsonNode margin = Outcome.Of(
            FormattableString.Invariant(
                $"margin {parts[0]} --at {row["w"]} --mean-time-between {1 / rate} --paths {paths} --format json")).Json;

        // The errors of the threshold and of the mean time are in the ratio of the rate's slope.
        JsonNode threshold = margin["results"]![1]!;
        double own = (double)threshold["error"]!;
        double ofRate = (double)margin["meanTimeBetween"]!["error"]! * rate;
        double combined = own * double.Hypot(ofRate, error / rate) / ofRate;
        Check.Near(0, combined, isHard || args.Contains("interferer", StringComparison.Ordinal) ? 0.1 : 0.025);
        double expected = double.Parse(parts[1], System.Globalization.CultureInfo.InvariantCulture);
        Check.Near(expected, (double)threshold["value"]!, 4 * combined);
    }

    [Theory]
    [MemberData(nameof(Rates))]
    public void EachReferenceRateIsMet(string args)
    {
        JsonNode row = Reference.All("wideband").Single(each => each.Args == args).Node["rates"]![0]!;
        FadeProblem problem = Reference.Parse($"{args} --horizon 0.002").Problem;
        MessageEvent rare = MessageEvent.OfRate(problem, (double)row["w"]!);
        Estimate rate = FirstRow($"fades {args} --at {row["w"]} --rel-error {(rare.Link.FadesWithMeanPower ? "0.01" : "0.1")}");
        double maxShare = rare.Link.FadesWithMeanPower ? 0.025 : 0.12;
        Agree(Estimate.Around((double)row["value"]!, (double)row["error"]!), rate, maxShare, errors: 4);
    }

    [Theory]
    [MemberData(nameof(Windows))]
    public void MonteCarloMeetsEachReferenceWindow(string args)
    {
        // The reference's interferer on TDL-D has only the scattered share of the power, which is 0.1122.
        Reference reference = Reference.All("wideband-windows").Single(each => each.Args == args);
        string flags = args.Replace("--interferer-db 0", "--interferer-db -9.5", StringComparison.Ordinal);
        foreach (string quantity in (string[])["total", "longest"])
        {
            var (problem, options) = Reference.Parse($"{flags} --paths 1e5");
            options = options with { Quantity = quantity == "total" ? FadeQuantity.Total : FadeQuantity.Longest };
            FadeTimeDistribution curve = FadeTime.Distribution(problem, options);
            foreach (var (count, share) in reference.Node[quantity]!.AsArray().Select(value => (double)value!).Index().Skip(1))
            {
                Estimate expected = Estimate.Around(share, Math.Sqrt(share * (1 - share) / reference["windows"]));
                Agree(expected, curve.Exceeding((count - 1) * problem.SamplePeriod), maxShare: 0.18);
            }
        }
    }

    /// <summary>
    /// Two taps that the band tells apart, on two branches, in two tries of one instant: a gamma law of shape 4.
    /// </summary>
    [Theory]
    [InlineData("gaussian-tilt", 0)]
    [InlineData("subset", 0)]
    [InlineData("gaussian-tilt", 6)]
    public void OneMessageUnderTheMeanHasItsClosedForm(string method, double shadowingDb)
    {
        const string Link = "--rate 1 --profile 0,0,500,0 --bandwidth-mhz 4 --subcarriers 4 --mapping mean --branches 2 "
            + "--repetitions 2 --repetition-gap 0 --hops 2 --hop-mhz 3";
        static double Steady(double level) => SpecialFunctions.GammaLowerRegularized(4, level);
        double expected = Integrate.OnClosedInterval(
            z => Steady(0.001 * Math.Pow(10, shadowingDb * z / 10)) * Math.Exp(-z * z / 2) / Math.Sqrt(Math.Tau), -8, 12, 1e-22);
        Estimate chance = FirstRow(FormattableString.Invariant(
            $"tail {Link} --shadowing-db {shadowingDb} {OneMessage} --threshold-db -30 --method {method} --paths 3e5"));
        Check.Unbiased(expected, chance, 0.03 * expected);
    }

    /// <summary>Here a tilt of the mean power alone is far too low. The law is that of Gao, Smith and Clark (1998).</summary>
    [Theory]
    [InlineData("")]
    [InlineData("--method gaussian-tilt")]
    public void AStrongInterfererUnderMmseHasItsClosedForm(string method)
    {
        const double Level = 0.01, Interference = 1000;
        double expected = SpecialFunctions.GammaLowerRegularized(3, Level)
            - (Math.Exp(-Level) * Math.Pow(Level, 3) / 6 / (1 + (Interference * Level)));
        Estimate chance = FirstRow(
            $"tail --rate 1 --branches 4 --interferer-db 30 --combining mmse --threshold-db -20 {OneMessage} --paths 2e6 "
            + method);
        Check.Unbiased(expected, chance, 0.04 * expected);
    }

    [Theory]
    [InlineData($"{Narrow} --threshold-db -12 --horizon 0.04 --quantity longest --at 0.001")]
    [InlineData($"{Narrow} --threshold-db -8 --horizon 0.003 --quantity longest --at 0.001 --hops 3 --hop-mhz 2")]
    [InlineData($"{Narrow} --threshold-db -5 --horizon 0.021 --quantity longest --at 0.001 "
        + "--hops 4 --hop-mhz 3 --shadowing-db 4")]
    [InlineData($"{Narrow} --threshold-db -12 --horizon 0.02 --at 0 --repetitions 2 --repetition-gap 0.0002 --harq separate")]
    [InlineData($"{Narrow} --threshold-db -7 --horizon 0.01 --at 0.004 --branches 2 --interferer-db 0")]
    [InlineData($"{Narrow} --threshold-db -7 --horizon 0.01 --at 0.007 --shadowing-db 3 "
        + "--model rice --k-factor 3 --los-angle-deg 30")]
    [InlineData("--rate 200 --threshold-db -12 --sample-period 0.001 --horizon 0.05 --quantity longest --at 0.002 --hops 2")]
    [InlineData("--spectrum=-40,1,150,2,200,0 --model rice --k-factor 2 --los-doppler-hz 90 --threshold-db -6 "
        + "--sample-period 0.001 --horizon 0.012 --quantity longest --at 0.002 --transmit-antennas 2")]
    public void TheRareMethodsAgreeWithMonteCarloInAWindow(string flags)
    {
        Estimate plain = FirstRow($"ccdf {flags} --method mc --paths 2e5");
        Agree(plain, FirstRow($"tail {flags} --paths 2e5"), maxShare: 0.05);
    }

    [Fact]
    public void ARateIsTheMeanOverTheHopsOnWhichAFadeCanBegin()
    {
        const string Link = "--profile epa --bandwidth-mhz 5 --subcarriers 4 --hops 3 --hop-mhz 2";
        const int Steps = 62;
        bool[][] lost = [.. Levels(ChannelOf($"{Moving} {Link}"), Steps, 20_000).Select(level => level < 0.1).Chunk(Steps)];
        double RateOf(bool[] path) => Enumerable.Range(0, Steps - 2).Count(n => !path[n] && path[n + 1] && path[n + 2]) / 0.06;
        double[] rates = [.. lost.Select(RateOf)];
        var (mean, deviation) = MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(rates);
        Estimate rate = FirstRow($"fades {Moving} {Link} --sample-period 0.001 --threshold-db -10 --at 0.001 --paths 1e6");
        Agree(Estimate.Around(mean, deviation / Math.Sqrt(rates.Length)), rate, maxShare: 0.04);
    }

    [Fact]
    public void AMarginForAProbabilityGivesThatProbability()
    {
        const string Window = $"{Narrow} --horizon 0.1 --quantity longest --at 0.002 --repetitions 2 --repetition-gap 0.0005";
        JsonNode margin = Outcome.Done($"margin {Window} --probability 1e-9 --format json").Json;
        Estimate there = FirstRow($"tail {Window} --threshold {margin["results"]![0]!["value"]} --seed 2 --paths 2e5");
        Agree(Estimate.Around(1e-9, (double)margin["probability"]!["error"]!), there, maxShare: 0.04);
    }

    [Theory]
    [InlineData(0.0031)]
    [InlineData(0.008)]
    [InlineData(0.015)]
    public void AMeanTimeThatNoThresholdGivesIsRefusedWithTheNearest(double meanTime)
    {
        Outcome outcome = Outcome.Of(
            FormattableString.Invariant($"margin {Narrow} --at 0.003 --mean-time-between {meanTime} --paths 1e5"));
        Assert.Equal(2, outcome.Code);
        Assert.Matches(@"At the nearest, such fades came 0\.0\d+ apart", outcome.Error);
    }

    [Fact]
    public void TheGradientOfOneMessageFollowsItsClosedForm()
    {
        // One Rayleigh branch beside an interferer is lost with the chance 1 − e^(−x)/(1 + Ix).
        const double Level = 1e-4, Interference = 10;
        double expected = Math.Log(10) / 10 * Math.Exp(-Level) * Interference * Level / Math.Pow(1 + (Interference * Level), 2);
        Estimate slope = FirstRow(
            $"gradient --rate 1 --interferer-db 10 --threshold-db -40 {OneMessage} --of tail --wrt interferer-db --paths 3e5");
        Check.Unbiased(expected, slope, 0.05 * expected);
    }

    [Fact]
    [Trait("Category", "Exhaustive")]
    public void AFadeBeyondAnyDoubleGetsABoundAndAWarning()
    {
        Outcome outcome = Outcome.Of(
            $"fades {Narrow} --branches 4 --transmit-antennas 4 --threshold-db -60 --at 0.001 --paths 1e4 --format json");
        JsonNode row = outcome.Json["results"]![0]!;
        Assert.Equal(0, (double)row["value"]!);
        Assert.InRange((double)row["upper"]!, 0, 1e-15);
        Assert.Contains("only an upper bound", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"margin {Narrow} --at 0.001 --mean-time-between 1e6 --hops 3 --hop-mhz 2 --paths 4e4")]
    [InlineData($"tail {Narrow} --interferer-db 3 --shadowing-db 2 --threshold-db -25 --horizon 0.01 "
        + "--quantity longest --at 0.001 --paths 1e5")]
    public void ASeedGivesTheSameBitsOnEveryWidthAndThreadCount(string job)
    {
        string ResultsOf(string run) => $"{Outcome.Of($"{job} {run} --format json").Json["results"]}";
        Assert.Equal(ResultsOf("--threads 2"), ResultsOf("--threads 1 --backend v128"));
    }

    [Fact]
    public void ABatchAllocatesNothing()
    {
        FadeProblem problem = Reference.Parse($"{Narrow} --interferer-db 3 --threshold-db -15 --horizon 0.01").Problem;
        MessageEvent rare = MessageEvent.InWindow(problem, 0.001, FadeQuantity.Longest);
        MessageSetUp setUp = new(rare, mayTiltAlone: false, earlier: null, new() { Backend = Machine.DefaultBackend }, default);
        MessageSampler sampler = new(setUp);
        Check.AllocatesNothing(() =>
        {
            for (int batch = 0; batch < setUp.BatchesPerDescent; batch++)
            {
                sampler.InWindow(batch, default);
            }
        });
    }
}

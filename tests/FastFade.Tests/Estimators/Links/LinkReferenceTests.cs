using System.Text.Json.Nodes;

namespace FastFade.Tests.Estimators.Links;

/// <summary>
/// Links against values from elsewhere. A comparison at 4 combined errors fails by chance once in 16,000, and one at 4.5 once
/// in 150,000. With some 25 and 900 of them, the class has a false-alarm rate below 1%.
/// </summary>
public class LinkReferenceTests
{
    public static TheoryData<int> Rows(string file) => [.. Enumerable.Range(0, Reference.All(file).Count())];

    [Theory]
    [MemberData(nameof(Rows), "doppler")]
    [Trait("Category", "Slow")]
    public void MonteCarloGivesBothQuantities(int row)
    {
        Reference reference = Reference.All("doppler").ElementAt(row);
        FadeProblem problem = reference.Problem;
        long paths = 20_000_000 / problem.Samples;
        foreach (var (quantity, field) in new[] { (FadeQuantity.Total, "total"), (FadeQuantity.Longest, "longest") })
        {
            FadeTimeDistribution result = FadeTime.Distribution(problem, new() { Quantity = quantity, Paths = paths });
            Assert.False(result.IsApproximate);
            var points = reference.Node[field]!.AsArray().Select(value => (double)value!).Index()
                .Where(point => Math.Min(point.Item, 1 - point.Item) * paths > 100).ToArray();
            Assert.InRange(points.Length, 5, problem.Samples);
            foreach (var (min, expected) in points)
            {
                double error = Math.Sqrt(expected * (1 - expected) * ((1.0 / paths) + (1 / reference["windows"])));
                Check.Near(
                    expected,
                    result.Exceeding((min - 1) * problem.SamplePeriod).Value,
                    Check.Errors * error,
                    $"{field} {min}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Rows), "deep")]
    [Trait("Category", "Slow")]
    public void TheDefaultRareEventMethodGivesDeepTails(int row)
    {
        Reference reference = Reference.All("deep").ElementAt(row);
        bool isLongest = (string)reference.Node["quantity"]! == "longest";
        double wanted = isLongest ? 0.01 : 0.05;
        TailOptions options = new() { Quantity = isLongest ? FadeQuantity.Longest : FadeQuantity.Total, RelativeError = wanted };
        TailEstimate result = FadeTime.Tail(reference.Problem, reference["w"], options);
        Assert.Equal((isLongest ? TailMethod.GaussianTilt : TailMethod.Subset, true), (result.Method, result.Converged));
        Agrees(reference["value"], reference["error"], result.Probability, wanted);
    }

    [Theory]
    [MemberData(nameof(Rows), "fades")]
    [Trait("Category", "Slow")]
    public void TheCommandGivesTheRatesOfFades(int row)
    {
        Reference reference = Reference.All("fades").ElementAt(row);
        JsonNode[] rates = [.. reference.Node["rates"]!.AsArray().Select(rate => rate!)];
        string times = string.Join(',', rates.Select(rate => rate["w"]!.ToJsonString()));
        JsonNode json = Outcome.Done($"fades {reference.Args} --at {times} --format json").Json;
        foreach (var (expected, found) in Check.Pairs(rates, json["results"]!.AsArray()))
        {
            double value = (double)expected["value"]!;
            double error = (double)expected["error"]!;
            Assert.Equal(error == 0 ? "exact" : "gaussian-tilt", (string)json["method"]!);
            Estimate rate = new((double)found!["value"]!, (double)found["error"]!, 0, 0);
            Agrees(value, error == 0 ? 5e-8 * value : error, rate, maxRelativeError: error == 0 ? 1e-8 : 0.01);
            Check.Relative(1 / rate.Value, (double)found["meanTimeBetween"]!, 1e-15);
            Check.Relative(rate.Value / (double)json["crossingRate"]!["value"]!, (double)found["share"]!, 1e-15);
        }
    }

    [Theory]
    [InlineData("", -65.5)]
    [InlineData("--spectrum exponential", -42.3)]
    [Trait("Category", "Slow")]
    public void AMovingRadioGetsItsMargin(string spectrum, double decibels)
    {
        const string Requirement = "--sample-period 0.000125 --at 0.000375 --mean-time-between 1e9";
        JsonNode row =
            Outcome.Done($"margin --speed-kmh 30 --carrier-ghz 3.5 {spectrum} {Requirement} --format json").Json["results"]![1]!;
        Check.Near(decibels, (double)row["value"]!, 0.1);
        Assert.InRange((double)row["error"]!, 0, 0.01);
    }

    /// <summary>Each probability falls by at least 0.5 nepers for each dB, which turns its error into the threshold's.</summary>
    [Theory]
    [InlineData("deep", 1)]
    [InlineData("deep", 6)]
    [InlineData("deep", 8)]
    [Trait("Category", "Slow")]
    public void AMarginFindsTheThresholdOfADeepTail(string file, int row)
    {
        Reference reference = Reference.All(file).ElementAt(row);
        FadeProblem problem = reference.Problem;
        bool isLongest = (string)reference.Node["quantity"]! == "longest";
        DistributionOptions options = isLongest ? new() { Quantity = FadeQuantity.Longest } : new() { RelativeError = 0.05 };
        Margin margin = FadeTime.Margin(problem, reference["w"], reference["value"], options);
        Estimate found = margin.ThresholdDb!.Value;
        Assert.Equal(isLongest ? DistributionMethod.GaussianTilt : DistributionMethod.Subset, margin.Distribution.Method);
        Assert.InRange(found.Error, 0, isLongest ? 0.025 : 0.07);
        Check.Near(
            problem.GivenDecibels!.Value,
            found.Value,
            4 * double.Hypot(found.Error, 2 * reference["error"] / reference["value"]));
    }

    /// <summary>So rare a fade comes alone, so its chance grows with the places that a window has for it.</summary>
    [Theory]
    [InlineData(-60, 0.003, 7.6641e-12, 1.5e-14)]
    [InlineData(-40, 0.01, 2.3628e-9, 7e-12)]
    [Trait("Category", "Slow")]
    public void TheLongGeneratorHasTheWindowsDeepFades(double decibels, double w, double inWindow, double error)
    {
        const int Samples = 12_000;
        FadeProblem problem = new(Channel.Rayleigh(1, Spectrum.Clarke(25)), Threshold.FromDb(decibels), Samples * 0.001, Samples);
        FadeOptions alone = new() { At = [w], Paths = 400_000 };
        Estimate rate = FadeTime.Fades(problem.Channel, Threshold.FromDb(decibels), 0.001, alone).Rows[0].Rate;
        TailEstimate result = FadeTime.Tail(problem, w, new() { Quantity = FadeQuantity.Longest });
        Assert.True(result.IsApproximate);
        Estimate added = rate.Times((Samples - 100) * 0.001);
        Agrees(inWindow + added.Value, error + added.Error, result.Probability, 0.01);
    }

    private static void Agrees(double expected, double error, Estimate estimate, double maxRelativeError)
    {
        Assert.InRange(estimate.RelativeError, 0, maxRelativeError);
        Check.Near(expected, estimate.Value, 4 * double.Hypot(error, estimate.Error), $"{estimate}");
    }
}

using FastFade.Core.Threading;

namespace FastFade.Tests.Estimators;

/// <summary>What the default does where plain sampling would be blind or slow. Each estimate is held to 4.5 errors.</summary>
public class DefaultTests
{
    private const string Clarke = "--spectrum clarke --doppler-hz 25 --sample-period 0.001";

    /// <summary>The values are those of tests/reference/deep.json.</summary>
    [Theory]
    [InlineData("--threshold-db -60 --quantity longest --at 0.003", "gaussian-tilt", 7.6641e-12, 0.02)]
    [InlineData("--threshold-db -60 --quantity longest --at 0.003 --paths 1000", "gaussian-tilt", 7.6641e-12, 0.02)]
    [InlineData("--threshold-db -22 --at 0.03", "subset", 4.2075e-7, 0.08)]
    public void ARareEventGetsAMethodThatSeesIt(string args, string method, double truth, double mostError)
    {
        var json = Outcome.Done($"ccdf {Clarke} --horizon 0.1 {args} --format json").Json;
        Assert.Equal(method, (string?)json["method"]);
        var row = json["results"]![0]!;
        Check.Unbiased(truth, Estimate.Around((double)row["value"]!, (double)row["error"]!), mostError * truth);
    }

    [Fact]
    public void ACommonEventKeepsTheBitsOfMonteCarlo()
    {
        string question = $"ccdf {Clarke} --horizon 0.02 --threshold-db -10 --at 0.003 --format json";
        Assert.Equal(Outcome.Done($"{question} --method mc").Values, Outcome.Done(question).Values);
    }

    [Fact]
    public void AnyFadeAtAllIsARunForTheTilt()
    {
        // Two samples that lie far apart are independent.
        FadeProblem problem =
            Reference.Parse("--spectrum gaussian --doppler-sigma-hz 5 --threshold-db -70 --horizon 2 --steps 2").Problem;
        TailEstimate tail = FadeTime.Tail(problem, 0);
        Assert.Equal(TailMethod.GaussianTilt, tail.Method);
        Check.Unbiased(2e-7, tail.Probability, 2e-9);
    }

    [Fact]
    public void TheBoundLiesJustAboveARareProbability()
    {
        FadeProblem problem = Reference.Parse("--rate 500 --threshold-db -25 --horizon 10 --sample-period 0.001").Problem;
        DistributionOptions options = new() { Quantity = FadeQuantity.Longest, At = [0.003] };
        double truth = FadeTime.Distribution(problem, options).Exceeding(0.003).Value;
        FadeTimeDistribution bound = FadeTime.Distribution(problem, options with { Method = DistributionMethod.RateBound });
        Assert.InRange(bound.Exceeding(0.003).Value / truth, 1, 1.001);
        Assert.True(bound.IsApproximate && bound.Exceeding(0.003).Lower == 0);
        Assert.Contains("upper bound", Assert.Single(bound.Warnings), StringComparison.Ordinal);
    }

    /// <summary>At this threshold tests/reference/fades.json has 1.03e-9 such fades in a second.</summary>
    [Fact]
    public void AWindowTooLongToSampleGetsTheBound()
    {
        const string Day =
            "--speed-kmh 30 --carrier-ghz 3.5 --horizon 86400 --sample-period 0.000125 --quantity longest --at 0.000375";
        var ccdf = Outcome.Done($"ccdf {Day} --threshold-db -65.5 --format json");
        Assert.Equal(("rate-bound", true), ((string?)ccdf.Json["method"], (bool)ccdf.Json["approximate"]!));
        Check.Relative(86400 * 1.03e-9, ccdf.Values[0], 0.03);
        Check.Near(-65.5, Outcome.Done($"margin {Day} --probability 8.9e-5 --format json").Values[1], 0.05);
    }

    [Fact]
    public void ACostlyLinkGetsFewerPathsAndAMarkovChannelAllOfThem()
    {
        static double Forecast(string args)
        {
            using CancellationTokenSource stop = new();
            Forecasts forecasts = new(stop);
            var (problem, options) = Reference.Parse($"{args} --threshold-db -10 --horizon 100 --steps 1e5 --threads 1");
            Assert.ThrowsAny<OperationCanceledException>(
                () => FadeTime.Distribution(
                    problem, options with { Method = DistributionMethod.MonteCarlo }, forecasts, stop.Token));
            return forecasts.Seconds;
        }

        Assert.InRange(Forecast("--spectrum clarke --doppler-hz 25"), 5, 6);
        Assert.InRange(Forecast("--rate 100"), 100, 1000);
    }

    [Fact]
    public void ALongRunSaysSoBeforeItStarts()
    {
        const string Question = "ccdf --rate 100 --threshold-db -10 --horizon 1 --steps 1000 --method mc --paths";
        using CancellationTokenSource stop = new(TimeSpan.FromSeconds(1));
        Assert.StartsWith(
            "note: This is expected to take", Outcome.Of($"{Question} 1e12", null, stop.Token).Error, StringComparison.Ordinal);
        Assert.DoesNotContain("note:", Outcome.Done($"{Question} 100").Error, StringComparison.Ordinal);
    }

    /// <summary>On one core this curve takes about 17 s.</summary>
    [Fact]
    public void AWholeCurveOnThePlaneIsForeseen()
    {
        using CancellationTokenSource stop = new();
        Forecasts forecasts = new(stop);
        var (problem, options) = Reference.Parse(
            "--model iq --k1 1 --theta1 1 --beta1 1 --k2 0.5 --theta2 0.3 --beta2 0.6 --threshold 0.7 --horizon 4 --threads 1");
        Assert.ThrowsAny<OperationCanceledException>(() => FadeTime.Distribution(problem, options, forecasts, stop.Token));
        Assert.InRange(forecasts.Seconds, 10, 30);
    }

    [Fact]
    public void MomentsThatChaosMissesAreSolved()
    {
        FadeTimeMoments moments = FadeTime.Moments(Reference.Parse("--rate 100 --threshold-db -20 --horizon 60").Problem);
        Assert.True(moments is { Method: MomentMethod.Exact, Converged: true });

        // The link's quadrature takes the same channel where its shadowing is next to none.
        Estimate other =
            FadeTime.Moments(Reference.Parse("--rate 100 --threshold-db -20 --horizon 60 --shadowing-db 1e-6").Problem)
            .Variance!.Value;
        Check.Honest(other.Value, moments.Variance!.Value, other.Error, 1e-3 * other.Value);
    }

    /// <summary>Keeps the first forecast, and then stops the work.</summary>
    private sealed class Forecasts(CancellationTokenSource stop) : IProgress<double>, IForecastListener
    {
        public double Seconds { get; private set; }

        public void Report(double value)
        {
        }

        public void Expect(double seconds)
        {
            Seconds = seconds;
            stop.Cancel();
        }
    }
}

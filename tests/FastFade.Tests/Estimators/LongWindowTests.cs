using FastFade.Core.ClosedForms;
using FastFade.Core.Problems;

namespace FastFade.Tests.Estimators;

/// <summary>Each question, in windows far past a million slots.</summary>
public class LongWindowTests
{
    private const string Day = "--horizon 86400 --sample-period 0.001";

    public static TheoryData<int> Rows => [.. Enumerable.Range(0, Reference.All("long").Count())];

    [Theory]
    [MemberData(nameof(Rows))]
    [Trait("Category", "Slow")]
    public void TheDefaultMatchesTheReferences(int row)
    {
        Reference reference = Reference.All("long").ElementAt(row);
        FadeQuantity quantity = Enum.Parse<FadeQuantity>((string)reference.Node["quantity"]!, ignoreCase: true);
        FadeTimeDistribution result =
            FadeTime.Distribution(reference.Problem, new() { Quantity = quantity, At = [reference["w"]] });
        Estimate found = result.Exceeding(reference["w"]);
        Assert.True(result is { Method: DistributionMethod.Exact, Converged: true, IsApproximate: false, Warnings: [] });
        Check.Relative(reference["value"], found.Value, 1e-6);
        Check.Honest(reference["value"], found, 2e-7 * found.Value, 1e-6 * found.Value);
    }

    /// <summary>Samples that lie far apart are independent, so any fade at all has a chance of 1 − (1 − p)^N.</summary>
    [Fact]
    public void TheLongestWindowOfIndependentSamplesIsBinomial()
    {
        FadeProblem problem = Reference.Parse("--rate 1000 --threshold-db -90 --horizon 2e9 --steps 2e9").Problem;
        FadeTimeDistribution result = FadeTime.Distribution(problem, new() { At = [0, 9] });
        Check.Honest(1 - Math.Exp(-2), result.Exceeding(0), 1e-9, 1e-6);
        Check.Honest(MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(10, 2), result.Exceeding(9), 1e-12, 1e-10);
    }

    [Theory]
    [InlineData(Day, FadeQuantity.Total, 200)]
    [InlineData("--horizon 86400", FadeQuantity.Total, 200)]
    [InlineData(Day, FadeQuantity.Longest, 15)]
    [Trait("Category", "Slow")]
    public void AWholeCurveChoosesRowsAcrossItsFall(string window, FadeQuantity quantity, int minRows)
    {
        FadeProblem problem = Reference.Parse($"--rate 100 --threshold-db -20 {window}").Problem;
        FadeTimeDistribution whole = FadeTime.Distribution(problem, new() { Quantity = quantity });
        Estimate[] curve = [.. whole.FadeTimes.Select(whole.Exceeding)];
        Assert.True(whole.Converged && whole.FadeTimes[0] == 0);
        Assert.InRange(curve.Length, minRows, 501);
        Check.IsCurve(curve);
        Assert.InRange(curve[1].Value, 0.999, 1);
        Assert.InRange(curve[^1].Value, 1e-17, 1e-13);

        // One row, and a fade time that is none.
        double[] times = [whole.FadeTimes[curve.Length / 2], whole.FadeTimes[curve.Length / 3] + 0.0013];
        FadeTimeDistribution points = FadeTime.Distribution(problem, new() { Quantity = quantity, At = times });
        foreach (double w in times)
        {
            Estimate point = points.Exceeding(w);
            Check.Honest(point.Value, whole.Exceeding(w), point.Error, 1e-4 * point.Value);
        }
    }

    /// <summary>Past many correlation times the variance is linear in the horizon, so two short windows give it.</summary>
    [Theory]
    [InlineData("--model rice --k-factor 3 --rate 100 --threshold-db -10", "--sample-period 0.001")]
    [InlineData("--model nakagami --m 2 --rate 100 --threshold-db -10 --start 0.1", "--sample-period 0.001")]
    [InlineData("--rate 100 --threshold-db -3 --branches 2 --combining selection", "--sample-period 0.001")]
    [Trait("Category", "Slow")]
    public void TheVarianceOfADayContinuesThatOfShortWindows(string channel, string slots)
    {
        FadeProblem Window(double seconds) => Reference.Parse(Any.Text($"{channel} {slots} --horizon {seconds}")).Problem;
        double Short(double seconds) => FadeTime.Moments(Window(seconds), new() { RelativeError = 1e-6 }).Variance?.Value
            ?? FadeTime.Distribution(Window(seconds)).Variance.Value;
        double expected = Short(0.3) + ((Short(0.4) - Short(0.3)) * (86400 - 0.3) / 0.1);
        FadeTimeMoments day = FadeTime.Moments(Window(86400));
        Assert.True(day.Converged);
        Check.Honest(expected, day.Variance!.Value, 2e-5 * expected, 1e-3 * expected);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void ClarkesVarianceIsTheSameSummedOrIntegrated()
    {
        const string Window = "--spectrum clarke --doppler-hz 97 --threshold-db 0 --horizon 100";
        static Estimate Of(int steps) => FadeTime.Moments(Reference.Parse($"{Window} --steps {steps}").Problem).Variance!.Value;
        Check.Honest(Of(100_000).Value, Of(100_001), 1e-6 * Of(100_000).Value, 1e-3 * Of(100_000).Value);
    }

    [Fact]
    public void TheMeanAfterAFixedStartIsTheSumOverAllSamples()
    {
        FadeProblem problem = Reference.Parse("--rate 1 --threshold 0.5 --start 2 --horizon 10 --steps 1000001").Problem;
        double Decaying(double time) => Math.Exp(-time);
        double period = problem.SamplePeriod;
        var (sum, error) = MeanFadeTime.Accumulate(problem, Decaying);
        Check.Near(period * Math.Exp(period / 2) * (1 - Math.Exp(-10)) / (2 * Math.Sinh(period / 2)), sum, error + 1e-14);
        Assert.InRange(error, 0, 1e-8);
    }

    [Theory]
    [InlineData("--rate 100 --horizon 60", FadeQuantity.Total, 0.8)]
    [InlineData($"--model hoyt --q 0.5 --rate 100 {Day}", FadeQuantity.Longest, 0.004)]
    [Trait("Category", "Slow")]
    public void AMarginGivesItsProbabilityBack(string args, FadeQuantity quantity, double w)
    {
        Margin margin = FadeTime.Margin(Reference.Parse($"{args} --threshold 1").Problem, w, 1e-6, new() { Quantity = quantity });
        Assert.True(margin.Converged);
        Assert.InRange(margin.ThresholdDb!.Value.Error, 0, 0.005);
        FadeTimeDistribution there = FadeTime.Distribution(margin.Distribution.Problem, new() { Quantity = quantity, At = [w] });
        Check.Relative(1e-6, there.Exceeding(w).Value, 2e-3);
    }

    /// <summary>A day's total hardly varies, so it exceeds w just where the local mean makes its own mean do so.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void UnderShadowingALongTotalIsTheChanceOfALowLocalMean()
    {
        FadeProblem problem = Reference.Parse($"--rate 100 --threshold-db -20 --shadowing-db 6 {Day}").Problem;
        double decibels = 10 * Math.Log10(-Math.Log(1 - (2000 / 86400.0)));
        double expected = FastFade.Core.Special.Gaussian.Above((decibels + 20) / 6);
        Check.Honest(expected, FadeTime.Distribution(problem, new() { At = [2000] }).Exceeding(2000), 1e-6, 1e-3 * expected);
    }

    /// <summary>Power and threshold enter only as their ratio, and a plain difference gives the slope in the rate.</summary>
    [Theory]
    [InlineData("--horizon 1000 --sample-period 0.001", FadeQuantity.Total, 100)]
    [InlineData(Day, FadeQuantity.Longest, 0.05)]
    [InlineData("--horizon 0.05 --sample-period 0.001", FadeQuantity.Longest, 0.01)]
    [InlineData("--horizon 60", FadeQuantity.Total, 6.5)]
    [Trait("Category", "Slow")]
    public void ATailHasItsGradient(string window, FadeQuantity quantity, double w)
    {
        FadeProblem problem = Reference.Parse($"--rate 100 --threshold-db -10 {window}").Problem;
        double LogTail(double rate) => Math.Log(
            FadeTime.Distribution(
                problem.With(Parameter.Rate, rate), new() { Quantity = quantity, At = [w], RelativeError = 1e-7 })
                .Exceeding(w).Value);
        HasElasticities(problem, FadeTime.TailGradient(problem, w, new() { Quantity = quantity }), LogTail);
    }

    [Fact]
    public void ARateOfFadesHasItsGradient()
    {
        FadeProblem problem = Reference.Parse("--rate 100 --threshold-db -20 --horizon 1").Problem;
        Threshold threshold = Threshold.FromDb(-20);
        double LogRate(double rate) =>
            Math.Log(FadeTime.Fades(Channel.Rayleigh(1, rate), threshold, 0.001, new() { At = [0.003] }).Rows[0].Rate.Value);
        HasElasticities(problem, FadeTime.RateGradient(problem.Channel, threshold, 0.001, 0.003), LogRate);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void LongWorkReportsProgressAndCanBeCancelled()
    {
        FadeProblem problem = Reference.Parse($"--rate 100 --threshold-db -20 {Day}").Problem;
        using CancellationTokenSource stop = new();
        Listener atOnce = new(share =>
        {
            if (share is > 0.3 and < 1)
            {
                stop.Cancel();
            }
        });
        Assert.ThrowsAny<OperationCanceledException>(() => FadeTime.Distribution(problem, null, atOnce, stop.Token));
    }

    private static void HasElasticities(FadeProblem problem, Gradient gradient, Func<double, double> logAtRate)
    {
        Estimate inPower = gradient.LogDerivative(Parameter.MeanPower);
        Estimate inThreshold = gradient.LogDerivative(Parameter.Threshold).Times(problem.Threshold / 2);
        Check.Honest(-inThreshold.Value, inPower, inThreshold.Error, 1e-3 * inThreshold.Value);
        double inRate = logAtRate(100.5) - logAtRate(99.5);
        Check.Honest(inRate, gradient.LogDerivative(Parameter.Rate), 1e-4 * Math.Abs(inRate), 1e-3 * Math.Abs(inRate));
    }
}

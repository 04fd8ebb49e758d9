using FastFade.Estimators.Margins;

namespace FastFade.Tests.Estimators.Links;

/// <summary>
/// Fades of many independent samples, and the checks of a sampled margin. The dozen estimates are held to 4.5 errors, and so fail
/// by chance once in 10,000.
/// </summary>
public class LongFadeTests
{
    private const string MillimetreWave = "--speed-kmh 100 --carrier-ghz 28 --threshold-db 0";

    [Theory]
    [InlineData(0, 0.012)]
    [InlineData(4, 0.004)]
    [Trait("Category", "Slow")]
    public void SubsetSimulationAgreesWithTheExactMethod(double shadowingDb, double fadeTime)
    {
        Channel channel = Channel.Rayleigh(1, rate: 800).WithBranches(2, Combining.Selection).WithShadowing(shadowingDb);
        LongFades By(FadeOptions options) =>
            FadeTime.Fades(channel, Threshold.FromDb(-3), 0.001, options with { At = [fadeTime] }).Rows[0];
        LongFades exact = By(new() { Method = FadeMethod.Exact });
        LongFades sampled = By(new() { Method = FadeMethod.Subset, Paths = 2_000_000 });
        Check.Unbiased(exact.Rate.Value, sampled.Rate, 0.05 * exact.Rate.Value);
        Check.Unbiased(exact.TimeShare.Value, sampled.TimeShare, 0.05 * exact.TimeShare.Value);
    }

    /// <summary>The references count the fades of long traces, which NumPy made by Fourier transforms.</summary>
    [Theory]
    [InlineData("--model rice --k-factor-db 6 --sample-period 0.001 --at 0.02", 1.141e-3, 4.2e-5)]
    [InlineData("--shadowing-db 6 --sample-period 0.000125 --at 0.1", 0.163, 0.002)]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void TheDefaultAnswersAFadeOfManyDopplerCycles(string args, double counted, double errorOfCount)
    {
        var json = Outcome.Done($"fades {MillimetreWave} {args} --format json").Json;
        var row = json["results"]![0]!;
        Assert.Equal("subset", (string?)json["method"]);
        Check.Unbiased(
            counted, Estimate.Around((double)row["value"]!, double.Hypot((double)row["error"]!, errorOfCount)), counted / 10);
    }

    /// <summary>So rare a run hardly ever comes twice in a window, so the bound lies just above the truth.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void BranchesThatOnlyMonteCarloCanSampleGetTheBoundForARareMargin()
    {
        Channel channel = Channel.Nakagami(1.3, 1, rate: 100).WithBranches(2, Combining.Selection);
        DistributionOptions longest = new() { Quantity = FadeQuantity.Longest };
        Margin margin = FadeTime.Margin(channel, 0.1, 100, 0.003, 1e-7, longest);
        Assert.True(margin is { Converged: true, IsApproximate: true, Distribution.Method: DistributionMethod.RateBound });

        // Where Monte Carlo can see the event, the bound's margin is on the safe side, and near it.
        Estimate sampled =
            FadeTime.Margin(channel, 0.02, 20, 0.003, 0.002, longest with { RelativeError = 0.03 }).MarginDb!.Value;
        Margin bound = FadeTime.Margin(channel, 0.02, 20, 0.003, 0.002, longest with { Method = DistributionMethod.RateBound });
        Assert.InRange(bound.MarginDb!.Value.Value - sampled.Value, -Check.Errors * sampled.Error, 0.2);
    }

    [Theory]
    [InlineData(DistributionMethod.MonteCarlo, 0.05)]
    [InlineData(DistributionMethod.GaussianTilt, 1e-6)]
    [Trait("Category", "Slow")]
    public void ASampledMarginReportsARunAtItsThresholdAndNotItsTarget(DistributionMethod method, double target)
    {
        DistributionOptions options = new() { Quantity = FadeQuantity.Longest, Method = method, Paths = 40_000 };
        Margin margin = FadeTime.Margin(Channel.Rayleigh(1, Spectrum.Clarke(25)), 0.02, 20, 0.003, target, options);
        Estimate reached = margin.Distribution.Exceeding(0.003);
        Assert.NotEqual(target, reached.Value);
        Assert.Equal(margin.Threshold.Value, margin.Distribution.Problem.Threshold);

        // The threshold's own error is that of an equal run.
        Check.Unbiased(target, reached with { Error = Math.Sqrt(2) * reached.Error }, 0.04 * target);
    }

    /// <summary>The rate of all fades has no closed form here, and only the checking run samples it.</summary>
    [Fact]
    public void AMarginForAMeanTimeCarriesWhatItsCheckingRunSays()
    {
        Channel channel = Channel.Rayleigh(1, Spectrum.Clarke(25)).WithBranches(2, correlation: 0.5);
        FadeRateMargin margin = FadeTime.MarginForMeanTime(channel, 0.001, 0.003, 1e6, new() { Paths = 2000 });
        Assert.False(margin.Fades.Converged || margin.Converged);
        Assert.Contains(margin.Warnings, warning => warning.StartsWith("At w = 0, do not rely", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0.06, 0)]
    [InlineData(0.07, 1)]
    [InlineData(double.NegativeInfinity, 1)]
    [Trait("Category", "Slow")]
    public void ACheckThatMissesTheTargetIsTold(double residual, int warnings)
    {
        Computation any = FadeTime.Moments(Reference.TableOne);
        Trial last = new(X: 0, Residual: 0, Noise: 0.01, default, any);
        Solution found = SampledSearch.Checked(last, last with { Residual = residual }, noise: 0.01, slope: 4);
        Assert.Equal((warnings, warnings == 0), (found.Warnings.Count, found.Converged));
    }

    [Theory]
    [InlineData("--probability 1e-6 --horizon 0.1 --quantity longest")]
    [InlineData("--mean-time-between 1e6")]
    public void TheMarginIsPrintedAsAPositiveNumber(string requirement)
    {
        string question = $"margin --rate 100 --sample-period 0.001 --at 0.003 {requirement}";
        var outcome = Outcome.Done($"{question} --format json");
        Assert.Equal(-outcome.Values[1], (double)outcome.Json["marginDb"]!);
        Assert.Matches(@"\nmargin \(dB\) +\d\d\.\d", Outcome.Done(question).Output);
    }
}

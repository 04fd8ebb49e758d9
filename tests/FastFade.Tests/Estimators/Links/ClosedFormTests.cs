using FsCheck.Fluent;
using MathNet.Numerics;

namespace FastFade.Tests.Estimators.Links;

/// <summary>Smooth channels against closed forms. Some 150 comparisons at 4.5 errors give a false-alarm rate of 1e-3.</summary>
public class ClosedFormTests
{
    private static readonly FadeOptions Sampled = new() { Method = FadeMethod.GaussianTilt, At = [0], Paths = 100_000 };

    [SeededProperty(MaxTest = 8)]
    [Trait("Category", "Slow")]
    public Property CrossingRatesAreThoseOfClarkesChannel() => (
        from dopplerHz in Any.Between(-2, 3).Select(decades => Math.Pow(10, decades))
        from decibels in Any.Between(-40, 2)
        from kFactor in Any.Between(0, 10)
        from branches in Gen.Choose(2, 4)
        select (dopplerHz, decibels, kFactor, branches)).ForAll(each =>
        {
            var (f, decibels, k, branches) = each;
            double x = Math.Pow(10, decibels / 20);
            double ofRayleigh = Math.Sqrt(Math.Tau) * f * x * Math.Exp(-x * x);
            var rayleigh = Channel.Rayleigh(meanPower: 3, Spectrum.Clarke(f));
            (Channel, double)[] cases =
            [
                (rayleigh, ofRayleigh),
                (
                    Channel.Rice(k, meanPower: 3, Spectrum.Clarke(f)),
                    Math.Sqrt(Math.Tau * (k + 1)) * f * x * Math.Exp(-k - ((k + 1) * x * x))
                        * SpecialFunctions.BesselI0(2 * x * Math.Sqrt(k * (k + 1)))),
                (rayleigh.WithBranches(branches),
                    ofRayleigh * Math.Pow(x, 2 * (branches - 1)) / SpecialFunctions.Gamma(branches)),
                (rayleigh.WithBranches(branches, Combining.Selection),
                    branches * ofRayleigh * Math.Pow(1 - Math.Exp(-x * x), branches - 1)),
            ];
            foreach (var (channel, expected) in cases)
            {
                FadeTimeMoments moments =
                    FadeTime.Moments(new(channel, Threshold.FromDb(decibels), 1 / f), new() { Method = MomentMethod.Quadrature });
                Check.Relative(expected, moments.CrossingRate!.Value.Value, 1e-9, $"{channel}");
                Check.Relative(moments.Outage!.Value.Value / expected, moments.FadeLength!.Value.Value, 1e-9);
                Estimate sampled = FadeTime.Fades(channel, Threshold.FromDb(decibels), samplePeriod: null, Sampled).CrossingRate;
                Check.Unbiased(expected, sampled, maxError: 0.06 * expected, $"{channel}");
            }
        });

    /// <summary>Rice (1958): a deep fade is a straight line across the disc.</summary>
    [SeededProperty(MaxTest = 8)]
    [Trait("Category", "Slow")]
    public Property DeepFadesFollowRicesLaw() => (
        from dopplerHz in Any.Between(0, 3).Select(decades => Math.Pow(10, decades))
        from decibels in Any.Between(-80, -55)
        from u in Any.Between(0.2, 5)
        from shape in Gen.Choose(0, 2)
        select (dopplerHz, decibels, u, shape)).ForAll(each =>
        {
            var (f, decibels, u, shape) = each;
            Spectrum spectrum =
                ((Spectrum[])[Spectrum.Clarke(f), Spectrum.Gaussian(f), Spectrum.FromTable([0, f], [0, 1])])[shape];
            double meanLength = Math.Pow(10, decibels / 20) / (2 * Math.Sqrt(Math.PI) * spectrum.SpreadHz);
            FadeOptions options = new() { At = [u * meanLength], Paths = 100_000 };
            FadeStatistics fades =
                FadeTime.Fades(Channel.Rayleigh(1, spectrum), Threshold.FromDb(decibels), samplePeriod: null, options);
            double z = 2 / (Math.PI * u * u);
            double expected = 2 / u * SpecialFunctions.BesselI1(z) * Math.Exp(-z);
            Check.Relative(meanLength, fades.FadeLength.Value, 1e-5);
            Check.Unbiased(expected, fades.Rows[0].Share, maxError: 0.03 * expected);
        });

    [Theory]
    [InlineData("--model rice --k-factor 5 --los-doppler-hz -17 --spectrum clarke --doppler-hz 20")]
    [InlineData("--model rice --k-factor 2 --los-doppler-hz 3 --spectrum=-10,0.5,0,3,25,1")]
    [InlineData("--model rice --k-factor 2 --branches 3 --spectrum flat --doppler-hz 20")]
    [InlineData("--model hoyt --q 0.2 --spectrum gaussian --doppler-sigma-hz 4 --branches 2 --combining selection")]
    [InlineData("--model nakagami --m 2.5 --spectrum flat --doppler-hz 20 --shadowing-db 7")]
    [Trait("Category", "Slow")]
    public void QuadratureAndTheTiltAgreeOnOtherLinks(string link)
    {
        Channel channel = Reference.Parse($"{link} --threshold 1 --horizon 1").Problem.Channel;
        foreach (double? period in (double?[])[null, 0.004])
        {
            FadeStatistics first = FadeTime.Fades(channel, Threshold.FromDb(-6), period, new() { At = [0], Seed = 2 });
            FadeStatistics sampled = FadeTime.Fades(channel, Threshold.FromDb(-6), period, Sampled);
            Assert.True(period is not null || first.Paths == 0);
            foreach (var (one, other) in new[] { (first.CrossingRate, sampled.CrossingRate), (first.Outage, sampled.Outage) })
            {
                Check.Unbiased(one.Value, other with { Error = double.Hypot(one.Error, other.Error) }, 0.03 * one.Value);
            }
        }
    }

    /// <summary>A smooth channel's sampled variance nears the continuous one as Δt², so 2,000 samples stand for it.</summary>
    [Theory]
    [InlineData("--spectrum clarke --doppler-hz 25 --threshold-db -10")]
    [InlineData("--model nakagami --m 1.5 --spectrum gaussian --doppler-sigma-hz 2 --threshold-db 2")]
    [InlineData("--spectrum=-10,0.5,0,3,25,1 --branches 2 --combining selection --shadowing-db 5 --threshold-db -5")]
    [InlineData(
        "--model rice --k-factor 3 --spectrum clarke --doppler-hz 25 --branches 2 --branch-correlation 0.9 --threshold-db -3")]
    [Trait("Category", "Slow")]
    public void MomentsAgreeWithMonteCarlo(string link)
    {
        FadeProblem continuous = Reference.Parse($"{link} --horizon 0.1").Problem;
        foreach (var (own, samples) in new[] { (continuous.WithWindow(0.1, 20), 20), (continuous, 400) })
        {
            FadeTimeMoments moments = FadeTime.Moments(own, new() { Seed = 2 });
            FadeTimeDistribution counted = FadeTime.Distribution(continuous.WithWindow(0.1, samples), new() { Paths = 100_000 });
            foreach (var (one, other) in new[] { (moments.Mean, counted.Mean), (moments.Variance!.Value, counted.Variance) })
            {
                Check.Unbiased(one.Value, other with { Error = double.Hypot(one.Error, other.Error) }, 0.02 * one.Value);
            }
        }
    }

    /// <summary>The long window's far lags are integrated in stretches, and the sampled window's are summed one by one.</summary>
    [Fact]
    public void ALongContinuousWindowHasTheVarianceOfItsFineSamples()
    {
        FadeProblem problem = new(Channel.Rayleigh(1, Spectrum.Clarke(100)), Threshold.FromDb(0), horizon: 20);
        Estimate summed = FadeTime.Moments(problem.WithWindow(20, 150_000)).Variance!.Value;
        Check.Honest(summed.Value, FadeTime.Moments(problem).Variance!.Value, 3e-4 * summed.Value, 0.01 * summed.Value);
    }
}

using MathNet.Numerics;

namespace FastFade.Tests.Estimators.Links;

/// <summary>Each sampled value is held to 4.5 of its errors, so each raises a false alarm 7 times in a million.</summary>
public class LinkGradientTests
{
    private const string Moving = "--spectrum clarke --doppler-hz 100";

    private static readonly Channel EqualGain = Channel.Rayleigh(1, Spectrum.Clarke(100)).WithBranches(2, Combining.EqualGain);

    private static readonly FadeProblem Shadowed =
        new(Channel.Rayleigh(1, rate: 100).WithShadowing(4), Threshold.FromDb(-3), horizon: 0.02, steps: 10);

    [Fact]
    public void TheMeanUnderASpectrumHasRayleighsDerivatives()
    {
        Gradient found = FadeTime.MeanGradient(new(Channel.Rayleigh(2, Spectrum.Clarke(100)), Threshold.FromEnvelope(0.5), 3));
        double slope = 3 * Math.Exp(-0.125);
        Assert.Equal([Parameter.MeanPower, Parameter.DopplerHz, Parameter.Threshold], found.Parameters);
        Check.Honest(-slope * 0.125 / 2, found.Derivative(Parameter.MeanPower), 0, 1e-5);
        Check.Honest(0, found.Derivative(Parameter.DopplerHz), 0, 1e-8);
        Check.Honest(slope * 0.5, found.Derivative(Parameter.Threshold), 0, 1e-4);
    }

    [Theory]
    [InlineData("--of tail --at 0.009 --horizon 0.02 --steps 10 --shadowing-db 4 --model nakagami --m 1.3", 0.25)]
    [InlineData("--of tail --at 0.009 --horizon 0.02 --steps 10 --quantity longest --model rice --k-factor 2", 0.1)]
    [InlineData("--of rate --at 0.004 --sample-period 0.002 --branches 2 --combining selection", 0.1)]
    [Trait("Category", "Slow")]
    public void DifferencesAgreeWithTheExactMethod(string question, double maxError)
    {
        string call = $"gradient {question} --rate 100 --threshold-db -8 --format json";
        var exact = Outcome.Done($"{call} --method exact").Values;
        var sampled = Outcome.Done($"{call} --method difference --paths 3e5").Json["results"]!.AsArray();
        Assert.All(Check.Pairs(exact, sampled), pair => Check.Unbiased(
            pair.First, Estimate.Around(
                (double)pair.Second!["value"]!, (double)pair.Second["error"]!), maxError * Math.Abs(pair.First)));
    }

    /// <summary>Each parameter of a link against runs of another question, at values that the test sets by their flags.</summary>
    [Theory]
    [InlineData("doppler-hz", 100, "--spectrum flat")]
    [InlineData("doppler-sigma-hz", 40, "--spectrum gaussian")]
    [InlineData("los-doppler-hz", 80, $"{Moving} --model rice --k-factor 2")]
    [InlineData("branch-correlation", 0.6, $"{Moving} --branches 2")]
    [InlineData("shadowing-db", 4, Moving)]
    [Trait("Category", "Slow")]
    public void ARatesDerivativeIsTheSlopeBetweenTwoRuns(string flag, double value, string link)
    {
        string With(double each) =>
            FormattableString.Invariant(
                $"{link} --{flag} {each} --threshold-db -15 --sample-period 0.001 --at 0.002 --format json");
        double LogRate(double each) => Math.Log(Outcome.Done($"fades {With(each)} --paths 2e6").Values[0]);
        double slope = (LogRate(1.1 * value) - LogRate(0.9 * value)) / (0.2 * value);
        var row = Outcome.Done($"gradient --of rate --wrt {flag} {With(value)}").Json["results"]![0]!;

        // The two runs' noise, the bias of their step and the gradient's own error are each under 1% of the slope.
        Check.Relative(slope, (double)row["logDerivative"]!, 0.05);
        Assert.InRange((double)row["error"]! / Math.Abs((double)row["value"]!), 1e-4, 0.03);
    }

    /// <summary>
    /// Fewer sound intervals than these cover once in 100,000 times. The errors must not be too wide either: their mean is held
    /// to under three times the spread of the estimates.
    /// </summary>
    [Theory]
    [InlineData("plain", 100, 84)]
    [InlineData("tilt", 100, 84)]
    [InlineData("subset", 30, 22)]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void IntervalsCoverTheTrueDerivative(string sampler, int seeds, int minCovering)
    {
        Channel clarke = Channel.Rayleigh(1, Spectrum.Clarke(100));
        var deep = Threshold.FromEnvelope(0.1);
        double CrossingRate(double hertz) =>
            FadeTime.Fades(Channel.Rayleigh(1, Spectrum.Clarke(hertz)), deep, 0.001, new() { At = [0] }).CrossingRate.Value;
        static double Outage(double gamma) =>
            1 - Math.Exp(
                -2 * gamma * gamma) - (Math.Sqrt(Math.PI) * gamma * Math.Exp(-gamma * gamma) * SpecialFunctions.Erf(gamma));
        GradientOptions Options(Parameter parameter, long paths, ulong seed) =>
            new() { Method = GradientMethod.Difference, Parameters = [parameter], Paths = paths, Seed = seed, Threads = 1 };
        Gradient Sampled(ulong seed) => sampler switch
        {
            "plain" => FadeTime.TailGradient(Shadowed, 0.007, Options(Parameter.ShadowingDb, 20_000, seed)),
            "tilt" => FadeTime.RateGradient(clarke, deep, 0.001, 0, Options(Parameter.DopplerHz, 20_000, seed)),
            _ => FadeTime.MeanGradient(new(EqualGain, deep, horizon: 1), Options(Parameter.Threshold, 600_000, seed)),
        };
        double truth = sampler switch
        {
            "plain" => FadeTime.TailGradient(Shadowed, 0.007).Derivative(Parameter.ShadowingDb).Value,
            "tilt" => (CrossingRate(101) - CrossingRate(99)) / 2,
            _ => (Outage(0.1001) - Outage(0.0999)) / 0.0002,
        };

        Estimate[] found = [.. Enumerable.Range(1, seeds).Select(seed => Sampled((ulong)seed).Derivatives[0])];
        double spread = Math.Sqrt(found.Average(each => Math.Pow(each.Value - truth, 2)));
        Assert.InRange(found.Count(each => each.Lower <= truth && truth <= each.Upper), minCovering, seeds);
        Assert.InRange(found.Average(each => each.Error) / spread, 0.75, 3);
    }

    /// <summary>Steps of a tenth of 250 Hz would all meet the correlation across 10 ms at one phase, and show no slope.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void AStepInTheDopplerFrequencyResolvesTheSwingsOfTheCorrelation()
    {
        static Channel At(double hertz) => Channel.Rayleigh(1, Spectrum.Clarke(hertz));
        var threshold = Threshold.FromDb(-20);
        double LogBothFaded(double hertz)
        {
            FadeStatistics fades = FadeTime.Fades(At(hertz), threshold, 0.01, new() { At = [0] });
            return Math.Log(fades.Outage.Value - (0.01 * fades.CrossingRate.Value));
        }

        GradientOptions options = new() { Quantity = FadeQuantity.Longest, Parameters = [Parameter.DopplerHz] };
        Gradient found = FadeTime.TailGradient(new(At(250), threshold, 0.02, steps: 2), 0.015, options);
        double slope = (LogBothFaded(252) - LogBothFaded(248)) / 4;
        Check.Unbiased(slope, found.LogDerivative(Parameter.DopplerHz), 0.15 * Math.Abs(slope));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void AContinuousMeanTakesAnErrorToReach()
    {
        GradientOptions options = new() { Parameters = [Parameter.Threshold], RelativeError = 0.05 };
        Gradient found = FadeTime.MeanGradient(new(EqualGain, Threshold.FromDb(-5), horizon: 1), options);
        Assert.True(found is { Converged: true, Derivatives: [{ RelativeError: <= 0.05 }] }, $"{found}");
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void ThreadsChangeNoBit()
    {
        FadeProblem problem = new(Channel.Rayleigh(1, Spectrum.Clarke(100)), Threshold.FromDb(-25), 0.02, steps: 20);
        GradientOptions options = new() { Quantity = FadeQuantity.Longest, Paths = 20_000, Parameters = [Parameter.DopplerHz] };
        Assert.Equal(
            FadeTime.TailGradient(problem, 0.002, options with { Threads = 1 }).Derivatives,
            FadeTime.TailGradient(problem, 0.002, options with { Threads = 3 }).Derivatives);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void AnErrorThatIsAskedForIsReached()
    {
        GradientOptions options = new() { Parameters = [Parameter.Threshold], RelativeError = 0.002 };
        Gradient found =
            FadeTime.RateGradient(Channel.Rayleigh(1, Spectrum.Clarke(100)), Threshold.FromDb(-20), 0.001, 0.002, options);
        Assert.True(found is { Converged: true, Derivatives: [{ RelativeError: <= 0.002 }] }, $"{found}");
    }

    [Theory]
    [InlineData("--threshold-db -10 --paths 1000")]
    [InlineData("--threshold-db 5 --paths 1e5")]
    public void TooFewPathsInOrOutOfTheEventAreTold(string effort)
    {
        var outcome = Outcome.Of($"gradient --of tail --at 0.003 --horizon 0.02 --steps 20 {Moving} --wrt power {effort}");
        Assert.True(outcome.Code == 3 && outcome.Error.Contains("Too few paths", StringComparison.Ordinal), outcome.Error);
    }

    [Theory]
    [InlineData("--wrt rate --horizon 1", "has no rate that can vary. It has power, doppler-hz, threshold.")]
    [InlineData("--wrt m --horizon 1 --model nakagami --m 2", "has no m that can vary")]
    [InlineData("--of tail --at 0.01 --horizon 3600 --steps 3.6e6 --quantity longest", "the rate of fades needs no window")]
    [InlineData("--horizon 1 --method difference --wrt threshold --step 1e-30", "within its range")]
    public void WhatCannotVaryIsRefused(string question, string cause) =>
        Assert.Contains(cause, Outcome.Of($"gradient {Moving} --threshold-db -10 {question}").Error);
}

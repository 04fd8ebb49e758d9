using FastFade.Core.Problems;
using MathNet.Numerics;
using static FastFade.Parameter;

namespace FastFade.Tests.Estimators;

/// <summary>A result's error is 0.2%, so one in a million misses by 1%.</summary>
public class DesignTests
{
    private static readonly FadeProblem Noisy =
        new(Channel.Beckmann(new(1, 0, 0.8), new(1, 0, 0.5)), FastFade.Threshold.FromEnvelope(0.5), 4, 25, Start.At(0, 0));

    private static readonly FadeProblem Rayleigh = new(Channel.Rayleigh(1, 1), FastFade.Threshold.FromEnvelope(0.5), 4, 20);

    private static readonly DesignOptions Sampling = new() { Parameters = [Beta1], Method = GradientMethod.Malliavin };

    [Fact]
    [Trait("Category", "Slow")]
    public void ItEndsWithinOnePerCentOfTheClosedFormsRoot()
    {
        double root = FindRoots.OfFunction(beta => ClosedForm.MeanFadeTime(Noisy.With(Beta1, beta)) - 2.75, 0.1, 1);
        Design[] designs = [.. Enumerable.Range(1, 20)
            .Select(seed => FadeTime.Optimize(Noisy, Sampling with { TargetMean = 2.75, Seed = (ulong)seed }))];
        Assert.InRange(designs.Count(design => Math.Abs((design.Values[0].Value / root) - 1) <= 0.01), 19, 20);
        Assert.All(designs, design =>
        {
            Assert.Equal(
                (DesignOutcome.Found, GradientMethod.Malliavin, 0.8),
                (design.Outcome, design.Method, design.History[0].Values[0]));
            Check.Unbiased(root, design.Values[0], maxError: 0.01 * root);
        });
    }

    /// <summary>E[Z] = T(1 − e^(−γ²/Ω)), so at the minimum T·γ²·e^(−γ²/Ω)/Ω² is the cost.</summary>
    [Theory]
    [InlineData(GradientMethod.Malliavin)]
    [InlineData(GradientMethod.Exact)]
    public void ACostGivesAMinimumInsideTheBounds(GradientMethod method)
    {
        double best = FindRoots.OfFunction(power => (Math.Exp(-0.25 / power) / (power * power)) - 0.1, 1, 10);
        var design = FadeTime.Optimize(Rayleigh, new() { Parameters = [MeanPower], Costs = [0.1], Method = method });
        Check.Relative(best, design.Values[0].Value, 0.01);
        Assert.Equal(DesignOutcome.Found, design.Outcome);
    }

    [Fact]
    public void OneParameterTakesOverWhenAnotherMeetsItsBound()
    {
        var design = FadeTime.Optimize(
            Noisy, Sampling with { Parameters = [Beta1, Beta2], TargetMean = 1, Bounds = [(0.1, 0.85), (0.1, 5)] });
        Check.Relative(1, design.Mean.Value, 0.01);
        Check.Relative(0.85, design.Values[0].Value, 0.01);
        Assert.True(design.Converged);
    }

    [Fact]
    public void TheMeanAloneRunsToABound()
    {
        var design = FadeTime.Optimize(Noisy, Sampling with { Costs = [0], Bounds = [(0.01, 1)] });
        Assert.Equal((DesignOutcome.OnBound, 1), (design.Outcome, design.Values[0].Value));
        Assert.Contains("bound of beta1", Assert.Single(design.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Beta1, 1)]
    [InlineData(Theta1, 3)]
    [Trait("Category", "Slow")]
    public void ATargetPastABoundOrAnExtremeCannotBeReached(Parameter parameter, double target)
    {
        DesignOptions options =
            new() { Parameters = [parameter], TargetMean = target, Bounds = [(parameter == Beta1 ? 0.1 : -1, 1)] };
        foreach (GradientMethod method in (GradientMethod[])[GradientMethod.Malliavin, GradientMethod.Exact])
        {
            var design = FadeTime.Optimize(Noisy.With(Theta1, 0.3), options with { Method = method });
            Assert.Equal((DesignOutcome.Unreachable, false), (design.Outcome, design.Converged));
        }
    }

    [Fact]
    public void TheDefaultNeedsNoPathsHoweverRareTheFades()
    {
        var design = FadeTime.Optimize(Rayleigh.With(MeanPower, 1e5), new() { Parameters = [MeanPower], TargetMean = 1e-6 });
        Assert.Equal((DesignOutcome.Found, 0), (design.Outcome, design.Paths));
        Check.Relative(-0.25 / Math.Log(1 - (1e-6 / 4)), design.Values[0].Value, 0.01);
    }

    [Fact]
    public void ABudgetThatRunsOutIsNotCalledDone()
    {
        var design = FadeTime.Optimize(Noisy, new() { Parameters = [Beta1], TargetMean = 2.75, Paths = 4000 });
        Assert.Equal((DesignOutcome.Unfinished, false, 4000), (design.Outcome, design.Converged, design.Paths));
    }

    [Fact]
    public void ASearchThatSeesNoFadeClaimsNoPrecision()
    {
        var design = FadeTime.Optimize(
            Rayleigh.With(MeanPower, 1e12), new() { Parameters = [MeanPower], TargetMean = 1, Paths = 4000 });
        Assert.Equal((DesignOutcome.Unfinished, 1), (design.Outcome, Math.Round(design.Values[0].RelativeError)));
    }

    [Fact]
    public void NakagamiUsesTheClosedForm()
    {
        FadeProblem problem = new(Channel.Nakagami(1, 1, 1), FastFade.Threshold.FromEnvelope(0.5), 4);
        double m = FadeTime.Optimize(problem, new() { Parameters = [M], TargetMean = 0.01 }).Values[0].Value;
        Check.Relative(0.01, 4 * SpecialFunctions.GammaLowerRegularized(m, m / 4), 0.01);
    }
}

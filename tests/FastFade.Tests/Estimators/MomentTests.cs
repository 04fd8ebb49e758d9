using FastFade.Core.ClosedForms;
using FastFade.Estimators.Chaos;
using FsCheck.Fluent;
using MathNet.Numerics;

namespace FastFade.Tests.Estimators;

/// <summary>The statistical checks here number about 70, and raise a false alarm for 1 seed in 2,000.</summary>
public class MomentTests
{
    public static IEnumerable<object[]> WithVariances =>
        from file in (string[])["sampled", "continuous"]
        from reference in Reference.All(file)
        where reference.Node["variance"] is not null && reference.Problem.Channel.InPhase is not null
            && reference.Options.Scheme is null
        select new object[] { file, reference.Name };

    [Theory]
    [MemberData(nameof(WithVariances))]
    [Trait("Category", "Slow")]
    public void ChaosMatchesTheReference(string file, string name)
    {
        var reference = Reference.Of(file, name);
        var result = FadeTime.Moments(reference.Problem);
        Assert.Equal((MomentMethod.Chaos, true), (result.Method, result.Converged));
        Check.Relative(reference["mean"], result.Mean.Value, 1e-8);
        Check.Relative(reference["variance"], result.Variance!.Value.Value, 1e-3);
        Check.Honest(reference["variance"], result.Variance.Value, 0, maxError: 1e-3 * reference["variance"]);
    }

    [SeededProperty(MaxTest = 15)]
    [Trait("Category", "Slow")]
    public Property ChaosAgreesWithTheExactSolver() =>
        Any.Sampled(Any.TwoComponents).ForAll(args =>
        {
            FadeProblem problem = Reference.Parse(args).Problem;
            Estimate exact = FadeTime.Distribution(problem, new() { RelativeError = 1e-6 }).Variance;
            Check.Honest(exact.Value, FadeTime.Moments(problem).Variance!.Value, exact.Error, maxError: 1e-3 * exact.Value);
        });

    [Fact]
    [Trait("Category", "Slow")]
    public void ChaosAgreesWithTheBackwardEquationAfterAFixedStart()
    {
        FadeProblem problem = Reference.Of("continuous", "table-1").Problem;
        Estimate backward = FadeTime.Distribution(problem).Variance;
        Check.Honest(backward.Value, FadeTime.Moments(problem).Variance!.Value, backward.Error, 1e-3 * backward.Value);
    }

    /// <summary>With no noise in Q, the channel is I alone: Nakagami's with m = ½.</summary>
    [Fact]
    public void ChaosTakesAComponentWithNoNoise()
    {
        const string Window = "--threshold 0.3 --horizon 2 --steps 20";
        var truth = FadeTime.Distribution(Reference.Parse($"--model nakagami --m 0.5 --power 0.5 --rate 2 {Window}").Problem);
        var result = FadeTime.Moments(
            Reference.Parse($"--model iq --k1 1 --theta1 0 --beta1 1 --k2 1 --theta2 0 --beta2 0 {Window}").Problem);
        Check.Relative(truth.Variance.Value, result.Variance!.Value.Value, 1e-3);
    }

    /// <summary>
    /// Averaged over the phase, order 2n of a centred disc is a Laguerre polynomial's coefficient, in closed form.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(100)]
    public void HermiteCoefficientsAreStableToOrder200(int n)
    {
        const double HalfSquare = 1.125;
        double[] laguerre = [1, 1 - HalfSquare, .. new double[n]];
        for (int k = 1; k < n; k++)
        {
            laguerre[k + 1] = ((((2 * k) + 1 - HalfSquare) * laguerre[k]) - (k * laguerre[k - 1])) / (k + 1);
        }

        var coefficients = HermiteCoefficients.Of(new(0, 0, 2), new(0, 0, 2), radius: 3, order: 200);
        double energy = Enumerable.Range(0, (2 * n) + 1).Sum(i => Math.Pow(coefficients[i, (2 * n) - i], 2));
        Check.Relative(Math.Pow(Math.Exp(-HalfSquare) * (laguerre[n - 1] - laguerre[n]), 2), energy, 1e-9);
    }

    /// <summary>The modes past J hold about 2β²T(1 + 2e^(−2ks)) / 2π²J of the variance.</summary>
    [SeededProperty(MaxTest = 30)]
    public Property ThePropagatorsSquaresSumToTheVariance() =>
        Any.Sampled(Any.TwoComponents).Zip(Any.Between(0.05, 0.95)).ForAll(given =>
        {
            const int Modes = 20_000;
            FadeProblem problem = Reference.Parse(given.Item1).Problem;
            ChaosExpansion expansion = new(problem, modes: 1);
            double time = given.Item2 * problem.Horizon;
            Component part = problem.Channel.InPhase!;
            double variance = problem.Start.IsStationary ? part.StationaryVariance : part.VarianceAt(time);
            double sum = Enumerable.Range(0, Modes + 1).Sum(mode => Math.Pow(expansion.Propagators(mode, time).InPhase, 2));
            double rest = Math.Pow(part.Volatility / Math.PI, 2) * problem.Horizon
                * (1 + (2 * Math.Exp(-2 * part.ReversionRate * time))) / Modes;
            Check.Relative(variance, sum + rest, 1e-6);
        });

    [Fact]
    public void AChannelThatIsAlwaysFadedHasNoVariance()
    {
        var result = FadeTime.Moments(Reference.Parse("--rate 1 --threshold 100 --horizon 4").Problem);
        Assert.True(result.Converged);
        Check.Near(0, result.Variance!.Value.Value, 1e-13);
    }

    [Fact]
    public void APathOfOneModeSolvesItsEquation()
    {
        FadeProblem problem = Reference.Sampled("beckmann").Problem;
        double[] i = new double[50], q = new double[50], normals = [9, 9, 0, 0, 1.5, 0];
        ChaosExpansion expansion = new(problem, modes: 2);
        Check.AllocatesNothing(() => expansion.CopyPathTo(normals, i, q));
        Check.Near(
            0.8 + (1.5 * 0.5 * Integrate.OnClosedInterval(r => Math.Exp(r - 1.2) * Math.Sin(Math.PI * r), 0, 1.2)), i[30], 1e-8);
        Check.Near(0.2, q[30], 1e-15);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void TheExpansionsCurveNearsTheTrueOne()
    {
        var reference = Reference.Sampled("hoyt-0.5");
        FadeTimeDistribution With(int modes, Backend backend = Backend.Auto, int paths = 20_001) => FadeTime.Distribution(
            reference.Problem, new() { Method = DistributionMethod.Chaos, Modes = modes, Paths = paths, Backend = backend });
        var (few, many) = (With(4), With(1000));
        Assert.True(many.IsApproximate && Math.Abs(few.Mean.Value - reference["mean"]) > 10 * few.Mean.Error);
        Assert.All(
            many.FadeTimes,
            w => Check.Proportion(reference.AtLeast[reference.Problem.SamplesToExceed(w)], many.Exceeding(w), many.Paths));
        Assert.Equal(With(4, Backend.Scalar).Mean, few.Mean);
    }

    [Theory]
    [InlineData("1,1")]
    [InlineData("0,0")]
    [Trait("Category", "Slow")]
    public void TheBridgeLeavesAFifthOfThePlainBiasAtMost(string start)
    {
        FadeProblem problem = Reference.Parse($"--rate 1 --start {start} --threshold 0.5 --horizon 4 --steps 25").Problem;
        double truth = MeanFadeTime.Of(problem.WithWindow(4, null)).Value;
        var bridge =
            FadeTime.Moments(problem, new() { Method = MomentMethod.Bridge, Paths = start == "1,1" ? 600_000 : 100_000 });
        Check.Near(truth, bridge.Mean.Value, Math.Abs(ClosedForm.MeanFadeTime(problem) - truth) / 5);
        Check.Unbiased(truth, bridge.Mean, maxError: 0.003 * truth);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void TheCrossingWeightCorrectsTheAtomAtZero()
    {
        FadeProblem problem = Reference.TableOne.WithWindow(4, 25);
        double truth = 1 - 0.87406335, plain = FadeTime.Distribution(problem).NoFade.Value;
        Check.Near(
            truth, FadeTime.Moments(problem, new() { Method = MomentMethod.Bridge }).NoFade!.Value.Value, (plain - truth) / 10);
    }

    [Fact]
    public void QuadratureAndSamplingCoverNakagami()
    {
        var reference = Reference.Sampled("nakagami-2.5");
        var (exact, sampled) = (
            FadeTime.Moments(reference.Problem),
            FadeTime.Moments(reference.Problem, new() { Method = MomentMethod.MonteCarlo, RelativeError = 0.01 }));
        Check.Relative(reference["mean"], exact.Mean.Value, 1e-9);
        Assert.Null(exact.Variance);
        Check.Unbiased(reference["variance"], sampled.Variance!.Value, maxError: 0.011 * reference["variance"]);
        Assert.InRange(sampled.Variance.Value.RelativeError, 0.003, 0.01);
    }
}

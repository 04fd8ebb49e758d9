using FastFade.Core.Catalogue;
using FastFade.Core.ClosedForms;
using FastFade.Core.Dynamics;
using FastFade.Core.Problems;
using FastFade.Core.Results;
using FastFade.Core.Special;
using FastFade.Estimators.Gradients.Malliavin;
using FastFade.Simd.Lanes;
using FsCheck.Fluent;
using static FastFade.Parameter;

namespace FastFade.Tests.Estimators;

/// <summary>There are 28 checks at 4 standard errors here and about 300 at 4.5: a false alarm for 1 seed in 250.</summary>
public class GradientTests
{
    private static readonly Parameter[] Basic = [K1, Theta1, Beta1, K2, Theta2, Beta2, Parameter.Threshold];

    [Theory]
    [InlineData("beckmann", "mean")]
    [InlineData("beckmann", "tail")]
    [InlineData("rayleigh-stationary-deep", "mean")]
    [InlineData("rayleigh-stationary-deep", "tail")]
    [Trait("Category", "Slow")]
    public void ExactAndMalliavinMatchTheReference(string name, string of)
    {
        var reference = Reference.Of("gradients", name);
        Gradient By(GradientMethod method) => of == "mean"
            ? FadeTime.MeanGradient(reference.Problem, new() { Method = method })
            : FadeTime.TailGradient(reference.Problem, reference["w"], new() { Method = method });
        var (exact, malliavin) = (By(GradientMethod.Exact), By(GradientMethod.Malliavin));
        Assert.Equal(Basic, exact.Parameters);
        Assert.True(malliavin.Converged);
        Check.Unbiased(reference[of], malliavin.Value, maxError: 0.02 * reference[of]);
        Assert.All(Basic, parameter =>
        {
            double expected = (double)reference.Node[of == "mean" ? "ofMean" : "ofTail"]![parameter.Word()]!;
            double tolerance = expected == 0 ? 1e-6 * reference[of] : 1e-4 * Math.Abs(expected);
            Check.Near(expected, exact.Derivative(parameter).Value, tolerance);
            Check.Near(expected / reference[of], exact.LogDerivative(parameter).Value, tolerance / reference[of]);

            // A derivative may be 0, so its error is bounded in units of the quantity as well as of itself.
            double maxError = 0.05 * Math.Max(reference[of], Math.Abs(expected));
            Check.Unbiased(expected, malliavin.Derivative(parameter), maxError, parameter.Word(), errors: 4);
            Check.Unbiased(expected / reference[of], malliavin.LogDerivative(parameter), maxError / reference[of]);
        });
    }

    /// <summary>The weight is a polynomial of a Gaussian value, so a trapezoid rule gives its moments to rounding.</summary>
    [SeededProperty(MaxTest = 100)]
    public Property TheVolatilitysWeightHasMeanZeroAndVarianceTwoOverItsSquare() =>
        Any.Between(0.01, 5).Three().ForAll(given =>
        {
            var (alpha, k, s) = given;
            MalliavinWeights weights = new(GaussianSensitivity.Of(new(k, 0.3, alpha), 1, s), alpha, 1);
            double mean = 0.3 + (0.7 * Math.Exp(-k * s)), deviation = alpha * Math.Sqrt((1 - Math.Exp(-2 * k * s)) / (2 * k));
            double Moment(int power) => Enumerable.Range(-30, 61).Sum(n =>
            {
                ScalarLane unused = 0, weight = 0;
                weights.Add(
                    mean + (deviation * n / 3),
                    ScalarLane.FromBits(ulong.MaxValue),
                    ref unused,
                    ref unused,
                    ref weight,
                    ref unused);
                return Math.Pow(weight.Value, power) * Gaussian.Density(n / 3.0) / 3;
            });
            Check.Near(0, Moment(1), 1e-9 / alpha);
            Check.Relative(2 / (alpha * alpha), Moment(2), 1e-9);
        });

    [SeededProperty(MaxTest = 25)]
    [Trait("Category", "Slow")]
    public Property MalliavinIsUnbiasedAgainstTheClosedForm() =>
        Any.Continuous(Any.TwoComponents).ForAll(args =>
        {
            FadeProblem problem = Reference.Parse($"{args} --steps 8").Problem;
            Parameter[] all = [.. Basic.Union(ProblemParameters.Own(problem.Channel))];
            var exact = FadeTime.MeanGradient(problem, new() { Parameters = all });
            var sampled =
                FadeTime.MeanGradient(problem, new() { Parameters = all, Method = GradientMethod.Malliavin, Paths = 100_000 });
            double maxError = 0.05 * all.Max(parameter => Math.Abs(exact.Derivative(parameter).Value));
            Assert.All(
                all, each => Check.Unbiased(exact.Derivative(each).Value, sampled.Derivative(each), maxError, each.Word()));
        });

    /// <summary>This holds the chain rule, and Nakagami's stencils, to plain differences of the mean.</summary>
    [Theory]
    [InlineData("rice --k-factor 2 --start 0.5,0.2 --steps 6")]
    [InlineData("rice --k-factor 0")]
    [InlineData("hoyt --q 0.4 --start 1,0.2")]
    [InlineData("hoyt --q 1 --start 1,0.2 --steps 6")]
    [InlineData("rayleigh --start 0.2 --steps 6")]
    [InlineData("nakagami --m 0.5 --start 1 --steps 6")]
    [InlineData("nakagami --m 3 --start 1")]
    [Trait("Category", "Slow")]
    public void AnEngineersParametersHaveTheMeansSlopes(string model)
    {
        FadeProblem problem = Reference.Parse($"--model {model} --power 1.5 --rate 2 --threshold 0.6 --horizon 1").Problem;
        var gradient = FadeTime.MeanGradient(problem);
        Assert.All(gradient.Parameters, parameter =>
        {
            double step = parameter == Q ? -1e-6 : 1e-6;
            double moved = MeanFadeTime.Of(problem.With(parameter, problem.Get(parameter) + step)).Value;
            Check.Near((moved - gradient.Value.Value) / step, gradient.Derivative(parameter).Value, 1e-5, parameter.Word());
        });
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.5)]
    [Trait("Category", "Slow")]
    public void DifferencesShareTheirRandomNumbers(double? w)
    {
        FadeProblem problem = Reference.Of("gradients", "beckmann").Problem.WithWindow(2, 10);
        Gradient By(GradientOptions options) =>
            w is null ? FadeTime.MeanGradient(problem, options) : FadeTime.TailGradient(problem, 0.5, options);
        GradientOptions options = new() { Parameters = [Beta1, Parameter.Threshold] };
        var (exact, sampled) =
            (By(options), By(options with { Method = GradientMethod.Difference, Step = 0.005, Paths = 200_000 }));
        foreach (Parameter parameter in options.Parameters)
        {
            double expected = exact.Derivative(parameter).Value;
            Check.Unbiased(expected, sampled.Derivative(parameter), maxError: 0.05 * Math.Abs(expected));
        }

        // Independent paths would give an error of √2 times the value's, over twice the step.
        Assert.InRange(sampled.Derivative(Beta1).Error, 1e-6, sampled.Value.Error / 0.01 / 2);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void ThePassAllocatesNothingAndHasTheSameBitsEverywhere()
    {
        FadeProblem problem = Reference.Of("gradients", "beckmann").Problem;
        GaussianPair pair = problem.Channel.Dynamics.Pair!;
        MeanWeights pass =
            new(problem, new(problem, pair, Basic), MeanWeights.Laws(problem, pair), new() { Backend = Machine.DefaultBackend });
        var moments = new RunningMoments[8];
        Check.AllocatesNothing(() => pass.Run(0, 100, moments));

        (Estimate, Estimate) Run(Backend backend, int threads)
        {
            GradientOptions options =
                new() { Method = GradientMethod.Malliavin, Paths = 3001, Backend = backend, Threads = threads };
            return (
                FadeTime.MeanGradient(problem, options).Derivative(K2),
                FadeTime.TailGradient(problem, 1, options).Derivative(K2));
        }

        Assert.All(Machine.AvailableBackends, backend => Assert.Equal(Run(Backend.Auto, 1), Run(backend, 3)));
    }

    [Fact]
    public void NoFadesAreNotTakenForAZeroGradient()
    {
        FadeProblem problem = Reference.Parse("--rate 1 --threshold-db -80 --horizon 1 --steps 5").Problem;
        Assert.False(FadeTime.MeanGradient(problem, new() { Method = GradientMethod.Malliavin, Paths = 1000 }).Converged);
    }
}

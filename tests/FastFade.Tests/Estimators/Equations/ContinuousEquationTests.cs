using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FastFade.Tests.Estimators.Equations;

public class ContinuousEquationTests
{
    [Fact]
    [Trait("Category", "Slow")]
    public void BrownianMotionFollowsLevysArcsineLaw()
    {
        EquationDistribution law = FadeTime.OfEquation(new(Line.Brownian, [0], horizon: 2), level: 0);
        Assert.True(law.Converged && !law.IsApproximate, $"{law}");
        Assert.Equal(100, law.FadeTimes.Count);
        foreach (double time in law.FadeTimes)
        {
            Holds(2 / Math.PI * Math.Acos(Math.Sqrt(time / 2)), law.Exceeding(time));
        }

        Holds(1, law.Mean);
        Holds(0.5, law.Variance);
    }

    /// <summary>A drift of 6 leaves a chance of 3e-9, whose paths go far further down than any likely one.</summary>
    [Theory]
    [InlineData(-1)]
    [InlineData(3)]
    [InlineData(6)]
    [Trait("Category", "Slow")]
    public void ADriftGivesAkahorisLaw(double drift)
    {
        EquationProblem problem = new(Line.Of((_, _) => drift, (_, _) => 1), [0], horizon: 1);
        EquationDistribution law = FadeTime.OfEquation(problem, level: 0, new() { At = [0.1, 0.8] });
        Assert.All(law.FadeTimes, time => Holds(TimeBelowStart(drift, time), law.Exceeding(time)));
        Assert.True(double.IsNaN(law.Mean.Value));
    }

    /// <summary>This chance is 2e-17, which the steps in time do not resolve from a start on the level.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void AChanceOutOfReachSaysSo()
    {
        EquationProblem problem = new(Line.Of((_, _) => 9, (_, _) => 1), [0], horizon: 1);
        EquationDistribution law = FadeTime.OfEquation(problem, level: 0, new() { At = [0.8] });
        Assert.False(law.Converged);
        Check.Honest(TimeBelowStart(9, 0.8), law.Exceeding(0.8), 0, maxError: 1e-14);
    }

    /// <summary>Its logarithm is a Brownian motion with a drift. The unit of the state must not matter.</summary>
    [Theory]
    [InlineData(0.2, 1)]
    [InlineData(1.5, 1e-9)]
    [Trait("Category", "Slow")]
    public void GeometricBrownianMotionDoesToo(double volatility, double start)
    {
        EquationProblem problem = new(Line.Geometric(growth: 0.3, volatility), [start], horizon: 1);
        Estimate found = FadeTime.OfEquation(problem, level: start, new() { At = [0.4] }).Exceeding(0.4);
        Holds(TimeBelowStart((0.3 / volatility) - (volatility / 2), 0.4), found);
    }

    /// <summary>Near the start the noise is a thousandth of that at the level, or a thousand times it.</summary>
    [Theory]
    [InlineData(4, 1e3)]
    [InlineData(0, 1e-3)]
    [Trait("Category", "Slow")]
    public void AGeometricMotionFarFromItsLevelAgreesWithItsLogarithm(double growth, double level)
    {
        DistributionOptions options = new() { At = [2] };
        EquationProblem logarithm = new(Line.Of((_, _) => growth - 2, (_, _) => 2), [0], horizon: 4);
        Estimate expected = FadeTime.OfEquation(logarithm, Math.Log(level), options).Exceeding(2);
        Estimate found = FadeTime.OfEquation(new(Line.Geometric(growth, 2), [1], horizon: 4), level, options).Exceeding(2);
        Check.Honest(expected.Value, found, expected.Error, maxError: 1e-3 * expected.Value);
    }

    [Theory]
    [InlineData(0.37, 9, "near x = 0.37")]
    [InlineData(0, 0.3, "near t = 0.3")]
    [InlineData(0, 9, null)]
    [Trait("Category", "Slow")]
    public void AJumpAwayFromTheLevelIsFlagged(double place, double lastTime, string? where)
    {
        Equation switching = Line.Of((time, x) => x > place && time < lastTime ? -1 : 1, (_, _) => 1);
        DistributionOptions rough = new() { At = [0.1], RelativeError = 0.1 };
        EquationDistribution law = FadeTime.OfEquation(new(switching, [1], horizon: 1), level: 0, rough);
        Assert.Equal(where is null, law.Converged);
        Assert.Contains(where ?? "", string.Concat(law.Warnings), StringComparison.Ordinal);
    }

    /// <summary>Paths leave the origin at once, with the chances that the scale function gives, and never return.</summary>
    [Theory]
    [InlineData(0, -0.1)]
    [InlineData(0, 0)]
    [InlineData(-1, 0.03)]
    [Trait("Category", "Slow")]
    public void ADriftThatPartsThePathsIsResolved(double level, double start)
    {
        const double Push = 30;
        Equation parting = Line.Of((_, x) => Push * Math.Clamp(x, -2, 2), (_, _) => 1);
        EquationDistribution law = FadeTime.OfEquation(new(parting, [start], horizon: 1), level, new() { At = [0.5] });
        Assert.True(law.Converged, $"{law}");
        Check.Honest(Normal.CDF(0, 1, -start * Math.Sqrt(2 * Push)), law.Exceeding(0.5), 1e-5, maxError: 1e-3);
    }

    /// <summary>The closed form is that of a bump with no width, from which one of 0.02 differs by some per cent.</summary>
    [Theory]
    [InlineData(0.02, true)]
    [InlineData(0.002, false)]
    [Trait("Category", "Slow")]
    public void ANarrowBumpIsResolvedOrFlagged(double width, bool isResolved)
    {
        double Bump(double x) => Math.Exp(-Math.Pow((x - 1) / width, 2)) / (width * Math.Sqrt(Math.PI));
        EquationProblem problem = new(Line.Of((_, x) => Bump(x), (_, _) => 1), [1], horizon: 1);
        EquationDistribution law = FadeTime.OfEquation(problem, level: 0, new() { At = [0], RelativeError = 0.05 });
        Assert.Equal(isResolved, law.Converged);

        // From the bump it is a skew Brownian motion, whose excursions go down with the chance 1/(1 + e²).
        double down = 1 / (1 + Math.Exp(2));
        double ByReflections(int n) => 4 * down * Math.Pow(1 - (2 * down), n) * Normal.CDF(0, 1, -1 - (2 * n));
        double expected = Enumerable.Range(0, 4).Sum(ByReflections);
        Assert.True(!isResolved || Math.Abs((law.Exceeding(0).Value / expected) - 1) < 0.05, $"{law}");
    }

    /// <summary>A path from just below the level is faded until it first reaches it, and then follows the arcsine law.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void AShortTimeFromJustBelowTheLevelHasAnHonestError()
    {
        const double Depth = 0.01, Time = 5e-5;
        static double Arrival(double t) => Depth / Math.Sqrt(2 * Math.PI * t * t * t) * Math.Exp(-Depth * Depth / (2 * t));
        double shorter = Integrate.GaussLegendre(
            t => Arrival(t) * 2 / Math.PI * Math.Asin(Math.Sqrt((Time - t) / (1 - t))), 0, Time, 512);
        Holds(1 - shorter, FadeTime.OfEquation(new(Line.Brownian, [-Depth], 1), level: 0, new() { At = [Time] }).Exceeding(Time));

        double mean = Integrate.GaussLegendre(root => 2 * root * Normal.CDF(0, 1, Depth / root), 0, 1, 512);
        Holds(mean, FadeTime.OfEquation(new(Line.Brownian, [-Depth], 1), level: 0).Mean);
    }

    /// <summary>The built-in channel is solved in the envelope, and this one in the power, whose noise dies at 0.</summary>
    [Theory]
    [InlineData(0.5, 4)]
    [InlineData(1, 4)]
    [InlineData(3, 4)]
    [InlineData(1, 30)]
    [Trait("Category", "Slow")]
    public void NakagamisPowerByHandAgreesWithTheBuiltInChannel(double m, double horizon)
    {
        Equation power = Line.Of((_, r) => 1 - r, (_, r) => Math.Sqrt(2 * r / m));
        DistributionOptions options = new() { At = [0.1 * horizon, 0.4 * horizon] };
        EquationDistribution own = FadeTime.OfEquation(new(power, [2.25], horizon) { Least = [0] }, level: 0.25, options);
        FadeProblem problem = new(Channel.Nakagami(m, 1, 1), Threshold.FromEnvelope(0.5), horizon, start: Start.AtEnvelope(1.5));
        FadeTimeDistribution builtIn = FadeTime.Distribution(problem, options with { RelativeError = 3e-4 });
        foreach (double time in options.At)
        {
            Estimate expected = builtIn.Exceeding(time);
            Check.Honest(expected.Value, own.Exceeding(time), expected.Error, maxError: 1e-3 * expected.Value);
        }
    }

    /// <summary>With a noise of 2t, the path is a Brownian motion on the clock 4t³/3.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void CoefficientsMayChangeInTime()
    {
        EquationProblem problem = new(Line.Of((_, _) => 0, (time, _) => 2 * time), [1], horizon: 1);

        // The two numbers below need less than the far end of the whole curve does.
        EquationDistribution law = FadeTime.OfEquation(problem, level: 0, new() { RelativeError = 0.5 });
        static double Outage(double time) => Normal.CDF(0, 1, -1 / Math.Sqrt(4 * Math.Pow(time, 3) / 3));
        Holds(2 * Outage(1), law.Exceeding(0));
        Holds(Integrate.GaussLegendre(Outage, 0, 1, 64), law.Mean);
    }

    /// <summary>Reflected at 0, Brownian motion is below −1 where a free one is more than 1 from 0.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void ABoundReflects()
    {
        EquationDistribution law = FadeTime.OfEquation(new(Line.Brownian, [0], horizon: 1) { Most = [0] }, level: -1);
        Holds(Integrate.GaussLegendre(time => 2 * Normal.CDF(0, 1, -1 / Math.Sqrt(time)), 0, 1, 64), law.Mean);
    }

    private static void Holds(double expected, Estimate found) => Check.Honest(expected, found, 0, maxError: 1.01e-3 * expected);

    /// <summary>The chance that more than w of a unit of time is spent below the start (Akahori, 1995).</summary>
    private static double TimeBelowStart(double drift, double fadeTime)
    {
        static double Factor(double towards, double time) =>
            (Normal.PDF(0, 1, towards * Math.Sqrt(time)) / Math.Sqrt(time))
            + (towards * Normal.CDF(0, 1, towards * Math.Sqrt(time)));

        // The root of the time that is left takes the pole at the end away.
        double Density(double root) => 4 * root * Factor(-drift, 1 - (root * root)) * Factor(drift, root * root);
        return Integrate.GaussLegendre(Density, 0, Math.Sqrt(1 - fadeTime), 96);
    }
}

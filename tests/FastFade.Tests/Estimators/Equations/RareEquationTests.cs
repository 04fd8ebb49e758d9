namespace FastFade.Tests.Estimators.Equations;

/// <summary>Shared noises and subset simulation on a host's equation. A sampled check fails once in 150,000.</summary>
public class RareEquationTests
{
    private static readonly Equation Brownian = new(3, (_, _, drift) => drift.Clear(), (_, _, diffusion) => diffusion.Fill(1));

    [Fact]
    public void TheNoisesHaveTheirCorrelation()
    {
        EquationProblem problem = new(Brownian, [0, 0, 0], horizon: 1, steps: 1)
        {
            NoiseCorrelation = [1, 1, -0.6, 1, 1, -0.6, -0.6, -0.6, 1],
        };
        EquationPaths paths = new(problem, 20_000);
        paths.Advance();
        double[] first = paths.Coordinate(0).ToArray(), third = paths.Coordinate(2).ToArray();
        Assert.Equal(first, paths.Coordinate(1).ToArray());
        Check.Mean(-0.6, first.Zip(third, (x, y) => x * y), maxError: 0.01);
        Check.Mean(1, third.Select(x => x * x), maxError: 0.011);
    }

    [Theory]
    [InlineData(new double[] { 1, 0, 0, 1 }, "3 rows")]
    [InlineData(new[] { 1, 0.5, 0, 0, 1, 0, 0, 0, 1 }, "symmetric")]
    [InlineData(new[] { 1, 0.9, 0.9, 0.9, 1, -0.9, 0.9, -0.9, 1 }, "semidefinite")]
    [InlineData(new[] { 1, double.NaN, 0, double.NaN, 1, 0, 0, 0, 1 }, "from -1 to 1")]
    public void AMatrixThatIsNoCorrelationIsRefused(double[] matrix, string cause) => Assert.Contains(
        cause,
        Check.Refused("NoiseCorrelation", () => new EquationProblem(Brownian, [0, 0, 0], 1, 1) { NoiseCorrelation = matrix }),
        StringComparison.Ordinal);

    /// <summary>The second sample is a standard normal, and the first is 0. The signal is that or its exponential.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Category", "Slow")]
    public void TheDefaultReachesOneInABillion(bool isPower)
    {
        void Signal(double time, ReadOnlySpan<double> state, Span<double> values)
        {
            for (int path = 0; path < values.Length; path++)
            {
                values[path] = isPower ? Math.Exp(10 * state[path]) : state[path];
            }
        }

        Equation equation = new(1, (_, _, drift) => drift.Clear(), (_, _, diffusion) => diffusion.Fill(1), signal: Signal);
        EquationDistribution found =
            FadeTime.OfEquation(new(equation, [0], horizon: 2, steps: 2), isPower ? Math.Exp(-60) : -6, new() { At = [0] });
        Assert.Equal((DistributionMethod.Subset, true), (found.Method, found.Converged));
        Check.Unbiased(9.8658764504e-10, found.Exceeding(0), maxError: 4e-11);
    }

    /// <summary>
    /// ITU-R P.1853-2 drives two filters with one noise, and its attenuation rises with their weighted sum. Euler's steps of 10 s
    /// leave a bias of 2%, which is under half of the error here.
    /// </summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void TheRecommendationsTwoFiltersGiveTheBuiltInRain()
    {
        double[] rates = [9.0186e-4, 5.0990e-5], weights = [0.3746, 0.7738];
        static BlockFunction Each(Func<int, double, double> value) => (_, state, values) =>
        {
            for (int at = 0; at < values.Length; at++)
            {
                values[at] = value(2 * at / values.Length, state[at]);
            }
        };

        void Signal(double time, ReadOnlySpan<double> state, Span<double> values)
        {
            for (int path = 0; path < values.Length; path++)
            {
                values[path] = -((weights[0] * state[path]) + (weights[1] * state[values.Length + path]));
            }
        }

        void Stationary(double time, ReadOnlySpan<double> normals, Span<double> start)
        {
            double correlation = 2 * Math.Sqrt(rates[0] * rates[1]) / rates.Sum();
            double novelty = Math.Sqrt(1 - (correlation * correlation));
            int paths = start.Length / 2;
            for (int path = 0; path < paths; path++)
            {
                start[path] = normals[path];
                start[paths + path] = (correlation * normals[path]) + (novelty * normals[paths + path]);
            }
        }

        Equation filters = new(2, Each((n, x) => -rates[n] * x), Each((n, _) => Math.Sqrt(2 * rates[n])), signal: Signal);
        EquationProblem byHand = new(filters, [0, 0], horizon: 900, steps: 30)
        {
            Substeps = 3,
            NoiseCorrelation = [1, 1, 1, 1],
            StartSpread = Stationary,
        };
        DistributionOptions options =
            new() { Method = DistributionMethod.Subset, Quantity = FadeQuantity.Longest, At = [600], Paths = 600_000 };

        // The attenuation of 0.01% of the time is that of this score.
        Estimate own = FadeTime.OfEquation(byHand, level: -3.7190164855, options).Exceeding(600);
        FadeProblem rain = new(Channel.Rain([1, 0.1, 0.01], [2, 7, 18]), Threshold.FromDb(-18), horizon: 900, steps: 30);
        Estimate builtIn = FadeTime.Distribution(rain, options with { Paths = 2_000_000 }).Exceeding(600);
        Assert.InRange(double.Hypot(own.RelativeError, builtIn.RelativeError), 0, 0.06);
        Check.Near(builtIn.Value, own.Value, Check.Errors * double.Hypot(own.Error, builtIn.Error));
    }
}

namespace FastFade.Tests.Estimators.Equations;

/// <summary>A fault in a host's function, or in how it is asked, is named.</summary>
public class EquationFaultTests
{
    private static readonly BlockFunction One = Line.Each((_, _) => 1);

    private static readonly EquationProblem Sampled = new(Line.Brownian, [0], horizon: 1, steps: 10);

    [Theory]
    [InlineData(10)]
    [InlineData(null)]
    public void AFunctionThatThrowsIsNamedAndItsExceptionKept(int? steps)
    {
        FormatException fault = new("no table for this time");
        Equation equation = Line.Of((_, _) => 0, (time, _) => time < 0.45 ? 1 : throw fault);
        ArgumentException refusal = Assert.Throws<ArgumentException>(() => Law(new(equation, [0], 1, steps)));
        Assert.Matches("diffusion threw FormatException at t = 0[.].*: no table for this time", refusal.Message);
        Assert.Same(fault, refusal.InnerException);
    }

    [Theory]
    [InlineData("drift", double.NaN)]
    [InlineData("diffusion", double.NaN)]
    [InlineData("diffusion", double.PositiveInfinity)]
    [InlineData("diffusion derivative", double.NaN)]
    [InlineData("signal", double.NaN)]
    [InlineData("signal", double.NegativeInfinity)]
    public void AValueThatIsNotFiniteIsNamedWithItsPlace(string name, double value)
    {
        BlockFunction For(string role) => role == name ? Line.Each((_, x) => x > 3 ? value : 1) : One;
        Equation equation = new(1, For("drift"), For("diffusion"), For("diffusion derivative"), For("signal"));

        // A bound must not hide it.
        EquationProblem problem = new(equation, [0], horizon: 1, steps: 50) { Least = [-9], Most = [9] };
        ArgumentException refusal = Assert.Throws<ArgumentException>(() => Law(problem, new() { Scheme = Scheme.Milstein }));
        Assert.Matches($@"equation's {name} returned (NaN|-?Infinity) at t = 0\.\d+, for \(3\.\d+\)", refusal.Message);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(null)]
    public void ARootOfANegativeStateAsksForABound(int? steps) => Assert.Contains(
        "Least", Refusal(new(Line.Of((_, r) => 1 - r, (_, r) => Math.Sqrt(2 * r)), [1], 4, steps)), StringComparison.Ordinal);

    [Fact]
    public void ValuesThatWereNotWrittenAreFound()
    {
        Equation firstRowOnly = new(2, (_, _, drift) => drift[..(drift.Length / 2)].Clear(), One);
        Assert.Contains("drift wrote nothing", Refusal(new(firstRowOnly, [0, 0], 1, 10)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(100, "substeps")]
    [InlineData(null, "run off")]
    [Trait("Category", "Slow")]
    public void PathsThatExplodeAreRefused(int? steps, string cause) => Assert.Contains(
        cause, Refusal(new(Line.Of((_, x) => x * x, (_, _) => 1), [1], 5, steps)), StringComparison.Ordinal);

    [Fact]
    public void AStepThatIsTooLongForTheDriftIsRefusedOrWarnedOf()
    {
        static EquationProblem Reverting(int substeps) =>
            new(Line.Of((_, x) => -100 * x, (_, _) => 14), [0], horizon: 1, steps: 10) { Substeps = substeps };
        string refusal = Check.Refused("Substeps", () => Law(Reverting(5)));
        Assert.Contains("unstable. Take 100 substeps", refusal, StringComparison.Ordinal);
        Assert.Contains("bias is likely large", Law(Reverting(10)).Warnings[1], StringComparison.Ordinal);
        Assert.DoesNotContain("likely large", $"{Law(Reverting(25))}", StringComparison.Ordinal);
    }

    /// <summary>A rotation leaves the power's law as it is, but each Euler step of it lengthens the gain.</summary>
    [Fact]
    public void AStepThatIsTooLongForARotationIsNotTrusted()
    {
        static EquationDistribution Turning(double rate, int substeps)
        {
            void Drift(double time, ReadOnlySpan<double> state, Span<double> values)
            {
                int paths = state.Length / 2;
                for (int path = 0; path < paths; path++)
                {
                    values[path] = (-0.5 * state[path]) - (rate * state[paths + path]);
                    values[paths + path] = (rate * state[path]) - (0.5 * state[paths + path]);
                }
            }

            return Law(new(new(2, Drift, One), [1, 1], horizon: 4, steps: 100) { Substeps = substeps });
        }

        // The ratio is (0.5 + 10²/0.5)·0.04 = 8.02 for one substep.
        EquationDistribution unstable = Turning(rate: 10, substeps: 1), coarse = Turning(rate: 10, substeps: 8);
        Assert.False(unstable.Converged);
        Assert.Contains("unstable. Do not rely on the result. Take 80 substeps", unstable.Warnings[1], StringComparison.Ordinal);
        Assert.True(coarse.Converged);
        Assert.Contains("bias is likely large", coarse.Warnings[1], StringComparison.Ordinal);
        Assert.DoesNotContain("substeps or more", $"{Turning(rate: 1, substeps: 1)}", StringComparison.Ordinal);
    }

    [Fact]
    public void AValueThatIsLeftUnwrittenLaterIsFoundToo()
    {
        static void Early(double time, ReadOnlySpan<double> state, Span<double> values) =>
            values[..(time < 0.5 ? values.Length : 0)].Clear();
        static string FaultOf(Equation equation) =>
            Assert.ThrowsAny<ArgumentException>(() => Law(new(equation, [0], horizon: 1, steps: 40))).Message;
        Assert.Contains("drift", FaultOf(new(1, Early, One)), StringComparison.Ordinal);
        Assert.Contains("diffusion", FaultOf(new(1, One, Early)), StringComparison.Ordinal);
        Assert.Contains("signal", FaultOf(new(1, One, One, signal: Early)), StringComparison.Ordinal);
    }

    [Fact]
    public void ACorrelationOfOneMayBeRounded()
    {
        static double Mean(double one) =>
            Law(new(new(2, One, One), [0, 0], horizon: 1, steps: 10) { NoiseCorrelation = [one, 0, 0, 1] }).Exceeding(0).Value;
        Assert.Equal(Mean(1), Mean(Math.BitIncrement(1)));
    }

    [Fact]
    public void SubsetSimulationOnASignalSaysWhatItCanMiss()
    {
        Equation withSignal = new(1, One, One, signal: (_, state, values) => state.CopyTo(values));
        DistributionOptions subsets = new() { Method = DistributionMethod.Subset, At = [0] };
        string found = $"{Law(new(withSignal, [3], horizon: 1, steps: 4), subsets)}";
        Assert.Contains("can miss another cause", found, StringComparison.Ordinal);
    }

    [Fact]
    public void WhatCannotBeSolvedIsRefused()
    {
        Check.Refused("dimensions", () => new Equation(5, One, One));
        Check.Refused("start", () => new EquationProblem(Line.Brownian, [0, 0], 1));
        Check.Refused("start", () => new EquationProblem(Line.Brownian, [double.NaN], 1));
        Check.Refused("Least", () => new EquationProblem(Line.Brownian, [0], 1) { Least = [1] });
        Check.Refused("Most", () => new EquationProblem(Line.Brownian, [0], 1) { Most = [double.NaN] });
        Check.Refused("level", () => FadeTime.OfEquation(Sampled, double.NaN));
        Check.Refused("Scheme", () => Law(Sampled, new() { Scheme = Scheme.Milstein }));
        Check.Refused("Scheme", () => Law(Sampled, new() { Scheme = Scheme.Exact }));
        Check.Refused("Method", () => Law(Sampled, new() { Method = DistributionMethod.Exact }));
        Check.Refused("Precision", () => Law(Sampled, new() { Precision = Precision.Single }));
        Check.Refused("steps", () => new EquationPaths(new(Line.Brownian, [0], 1), paths: 1));
        Check.Refused("steps", () => Law(new(new(2, One, One), [0, 0], 1)));
        Check.Refused("steps", () => Law(new(Line.Brownian, [0], 1) { StartSpread = One }));
        Check.Refused("steps", () => Law(new(Line.Brownian, [0], 1), new() { Quantity = FadeQuantity.Longest }));
        Check.Refused("steps", () => Law(new(Line.Of((_, _) => 1, (_, _) => 0), [0], 1)));
        Check.Refused("level", () => Law(new(Line.Brownian, [1], 1) { Least = [1] }));
        Check.Refused("signal", () => Law(new(new(1, One, One, signal: Line.Each((_, x) => x * x)), [0], 1)));
        Check.Refused("horizon", () => Law(new(Line.Of((_, x) => -x, (_, _) => 1), [0], 1e9)));
    }

    [Fact]
    public void ALongPathCanBeCancelled()
    {
        using CancellationTokenSource source = new();
        Equation equation = new(1, One, (time, state, values) =>
        {
            One(time, state, values);
            source.Cancel();
        });
        EquationProblem endless = new(equation, [0], 1, steps: 1_000_000) { Substeps = 1_000_000 };
        Assert.Throws<OperationCanceledException>(() => FadeTime.OfEquation(endless, 0, cancellation: source.Token));
    }

    private static EquationDistribution Law(EquationProblem problem, DistributionOptions? options = null) =>
        FadeTime.OfEquation(problem, level: 0.5, (options ?? new()) with { Paths = 10_000 });

    private static string Refusal(EquationProblem problem) => Assert.Throws<ArgumentException>(() => Law(problem)).Message;
}

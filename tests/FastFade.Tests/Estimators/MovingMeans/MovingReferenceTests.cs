namespace FastFade.Tests.Estimators.MovingMeans;

/// <summary>The rates of tests/reference/moving.json, and their margins. Each check is a false alarm once in 150,000.</summary>
public class MovingReferenceTests
{
    public static IEnumerable<object[]> Rows =>
        Reference.All("moving").SelectMany(each => Enumerable.Range(0, 3).Select(row => new object[] { each.Name, row }));

    [Theory]
    [MemberData(nameof(Rows))]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void TheDefaultGivesTheRate(string name, int row) => CheckRate(name, row, new(), maxError: 0.1);

    [Theory]
    [InlineData("lognormal", 2, 0)]
    [InlineData("smooth-lognormal", 2, 40_000)]
    [InlineData("rain", 2, 40_000)]
    [InlineData("shadowed-clarke", 1, 400_000)]
    [InlineData("gamma-gamma", 0, 600_000)]
    [Trait("Category", "Slow")]
    public void FewPathsGiveIt(string name, int row, long paths) =>
        CheckRate(name, row, new() { Paths = paths > 0 ? paths : null }, maxError: 0.06);

    [Theory]
    [InlineData("lognormal", 2)]
    [InlineData("smooth-lognormal", 2)]
    [InlineData("rain", 1)]
    [Trait("Category", "Slow")]
    public void TheMarginInvertsIt(string name, int row)
    {
        var (problem, w, rate, _) = Case(name, row);
        FadeRateMargin margin = FadeTime.MarginForMeanTime(problem.Channel, problem.Horizon, w, 1 / rate);
        Check.Near(20 * Math.Log10(problem.Threshold), margin.ThresholdDb.Value, 0.05);
        Assert.InRange(margin.ThresholdDb.Error, 0, 0.025);
    }

    /// <summary>Subset simulation's pilot places this one. The reference's own error is 0.024 dB.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void TheRarestMarginUnderFastFadingInvertsItsRate()
    {
        const double ErrorOfReferenceDb = 0.024;
        var (problem, w, rate, _) = Case("shadowed-clarke", 2);
        FadeRateMargin margin = FadeTime.MarginForMeanTime(problem.Channel, problem.Horizon, w, 1 / rate);
        var (decibels, error, _, _) = margin.ThresholdDb;
        Check.Near(20 * Math.Log10(problem.Threshold), decibels, Check.Errors * double.Hypot(error, ErrorOfReferenceDb));
        Assert.InRange(error, 0, 0.04);
        Assert.True(margin.Converged);
    }

    private static (FadeProblem Problem, double W, double Rate, double Error) Case(string name, int row)
    {
        var reference = Reference.Of("moving", name);
        string args = reference.Args.Replace("--sample-period", "--horizon", StringComparison.Ordinal);
        var given = reference.Node["rates"]![row]!;
        return (Reference.Parse(args).Problem, (double)given["w"]!, (double)given["value"]!, (double)given["error"]!);
    }

    private static void CheckRate(string name, int row, FadeOptions options, double maxError)
    {
        var (problem, w, expected, error) = Case(name, row);
        var threshold = Threshold.FromEnvelope(problem.Threshold);
        FadeStatistics found = FadeTime.Fades(problem.Channel, threshold, problem.Horizon, options with { At = [w] });
        Estimate rate = found.Rows[0].Rate;
        Assert.InRange(rate.RelativeError, 0, error == 0 ? 1e-8 : maxError);
        Check.Near(expected, rate.Value, error == 0 ? 2e-8 * expected : Check.Errors * double.Hypot(error, rate.Error));
        Assert.False(found.IsApproximate);
    }
}

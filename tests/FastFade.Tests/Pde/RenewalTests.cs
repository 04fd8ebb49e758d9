using FastFade.Core.Threading;
using FastFade.Pde.Exact;
using FastFade.Pde.Renewal;
using FsCheck.Fluent;

namespace FastFade.Tests.Pde;

/// <summary>The renewal equation by itself, beside references and the methods that march through a window.</summary>
public class RenewalTests
{
    [Theory]
    [InlineData(FadeQuantity.Total)]
    [InlineData(FadeQuantity.Longest)]
    [Trait("Category", "Slow")]
    public void ItAgreesWithTheRecursionWithinItsOwnError(FadeQuantity quantity) =>
        Any.Problem.Zip(Any.Between(0, 0.999)).Satisfies(20, drawn =>
        {
            FadeProblem problem = Reference.Parse(drawn.Item1).Problem;
            double w = drawn.Item2 * problem.Horizon;
            Estimate truth =
                FadeTime.Distribution(problem, new() { Method = DistributionMethod.Exact, Quantity = quantity, At = [w] })
                .Exceeding(w);
            Estimate renewed = Solver(problem, w, 1e-3, quantity).Exceeding(w, ProgressMeter.None);
            Assert.InRange(renewed.Error, 0, 1e-3 * truth.Value);
            Check.Near(truth.Value, renewed.Value, renewed.Error + truth.Error);
        });

    [Fact]
    [Trait("Category", "Slow")]
    public void ItFollowsEulersSchemeToo()
    {
        var (problem, options) =
            Reference.Parse("--model hoyt --q 0.6 --rate 8 --threshold 0.3 --horizon 2 --steps 25 --scheme euler");
        Estimate truth = FadeTime.Distribution(problem, options with { At = [0.9] }).Exceeding(0.9);
        RenewalSolver solver = new(problem, [0.9], Settings(1e-5, FadeQuantity.Total) with { Scheme = Scheme.Euler });
        Check.Honest(truth.Value, solver.Exceeding(0.9, ProgressMeter.None), truth.Error, 1e-5 * truth.Value);
    }

    [Theory]
    [MemberData(nameof(Reference.Names), "continuous", MemberType = typeof(Reference))]
    [Trait("Category", "Slow")]
    public void ItMatchesTheContinuousReferences(string name)
    {
        var reference = Reference.Of("continuous", name);
        foreach (var point in reference.Node["ccdf"]!.AsArray())
        {
            double w = (double)point!["w"]!;
            double truth = (double)point["value"]!;
            Check.Honest(truth, Solver(reference.Problem, w, 1e-4).Exceeding(w, ProgressMeter.None), 1e-6 * truth, 1e-4 * truth);
        }
    }

    [SeededProperty(MaxTest = 12)]
    [Trait("Category", "Slow")]
    public Property ItsMomentsAreThoseOfTheWholeDistribution() =>
        Any.Problem.ForAll(args =>
        {
            FadeProblem problem = Reference.Parse(args).Problem;
            FadeTimeDistribution whole = FadeTime.Distribution(problem);
            var (mean, variance) = Solver(problem, 0, 1e-4).Moments(ProgressMeter.None);
            double min = 1e-9 * problem.Horizon * problem.Horizon;
            Check.Honest(whole.Mean.Value, mean, whole.Mean.Error, (3e-4 * whole.Mean.Value) + min);
            Check.Honest(
                whole.Variance.Value, variance, whole.Variance.Error + min, (1e-3 * whole.Variance.Value) + (2 * min));
        });

    [Theory]
    [InlineData("--rate 10 --threshold-db -8")]
    [InlineData("--model rice --k-factor 5 --rate 30 --threshold-db -8")]
    public void ItsRunsAreThoseOfStepping(string args)
    {
        FadeProblem step = Reference.Parse($"{args} --horizon 0.001 --steps 1").Problem;
        var truth = new RunSolver(step, [40], 1e-8).Solve(Machine.DefaultBackend, default)[0];
        var (faded, ending) = Solver(step, 0, 1e-5, FadeQuantity.Longest).Run(40, ProgressMeter.None);
        Check.Honest(truth.Faded.Value, faded, truth.Faded.Error, 1e-5 * truth.Faded.Value);
        Check.Honest(truth.Ending.Value, ending, truth.Ending.Error, 1e-5 * truth.Ending.Value);
    }

    [Theory]
    [InlineData(FadeQuantity.Total, "--rate 30 --threshold-db -3")]
    [InlineData(FadeQuantity.Longest, "--model nakagami --m 2 --rate 3 --threshold-db 2 --start 0.1")]
    [Trait("Category", "Slow")]
    public void AnInterpolatedCurveIsTheRecursionsAtEverySlot(FadeQuantity quantity, string args)
    {
        FadeProblem problem = Reference.Parse($"{args} --horizon 3 --steps 300").Problem;
        FadeTimeDistribution truth = FadeTime.Distribution(problem, new() { Quantity = quantity });
        RenewalCurve curve = new(problem, truth.FadeTimes, Settings(1e-4, quantity), ProgressMeter.None);
        Check.IsCurve(curve.Rows.Select(curve.Exceeding));
        Assert.All(truth.FadeTimes, w =>
        {
            Estimate exact = truth.Exceeding(w);
            Check.Honest(exact.Value, curve.Exceeding(w), exact.Error, (2e-4 * exact.Value) + TailInterpolant.Min);
        });
        Check.Honest(truth.Mean.Value, curve.Mean, truth.Mean.Error, 2e-4 * truth.Mean.Value);
        Check.Honest(truth.Variance.Value, curve.Variance, truth.Variance.Error, 5e-3 * truth.Variance.Value);
    }

    [Fact]
    public void ItsWorkStopsGrowingWithTheWindow()
    {
        const string Link = "--model rice --k-factor 4 --rate 100 --threshold-db -10 --sample-period 0.001";
        static double Work(double seconds) =>
            Solver(Reference.Parse(Any.Text($"{Link} --horizon {seconds}")).Problem, seconds / 10, 1e-6).Work(1);
        Assert.InRange(Work(2e6) / Work(20), 0.9, 1.5);
    }

    private static RenewalSettings Settings(double target, FadeQuantity quantity) =>
        new(quantity, Scheme.Exact, target, MaxWork: 1e11, Machine.DefaultBackend, Threads: 1);

    private static RenewalSolver Solver(FadeProblem problem, double w, double target, FadeQuantity quantity = default) =>
        new(problem, [w], Settings(target, quantity));
}

using FastFade.Core.Threading;
using FastFade.Estimators.RareEvents;
using FastFade.Estimators.Simulation;
using FastFade.Pde.Backward;
using FastFade.Pde.Discs;
using FastFade.Pde.Exact;
using FastFade.Pde.Projections;
using FastFade.Simd.Paths;
using FastFade.Tests.Estimators.Equations;

namespace FastFade.Tests.Simd;

/// <summary>The solvers' and samplers' kernels give the same bits at every width and on any number of threads.</summary>
public class SolverWidthTests
{
    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void TheExactRecursion(Backend width)
    {
        foreach (string channel in (string[])["nakagami --m 0.8 --start 1.5", "rice --k-factor 1 --start 0.2,0.5"])
        {
            FadeProblem problem = Reference.Parse($"--model {channel} --rate 9 --threshold 0.4 --horizon 4 --steps 35").Problem;
            Estimate[] Solve(Backend backend, int threads) =>
                new ExactSolver(problem, Scheme.Exact, at: null, 1e-3).Solve(backend, threads, ProgressMeter.None).Ccdf;
            Assert.Equal(Solve(Machine.DefaultBackend, threads: 1), Solve(width, threads: 3));
        }
    }

    [Theory]
    [MemberData(nameof(Every.Backend), MemberType = typeof(Every))]
    public void TheBackwardEquation(Backend backend)
    {
        FadeProblem problem = Reference.Of("continuous", "table-1").Problem;
        double[] Solve(Backend on, int threads)
        {
            BackwardEquation equation =
                new(
                    new RadialModel(problem, ProjectedPower.Of(problem, Projection.Exact)),
                    fineness: 2,
                    on,
                    CancellationToken.None);
            return equation.LastDiagonal(CharacteristicMesh.Triangle(4, 101), equation.Generators(101, threads), threads);
        }

        Assert.Equal(Solve(Backend.Scalar, threads: 1), Solve(backend, threads: 3));
    }

    [Theory]
    [MemberData(nameof(Every.Backend), MemberType = typeof(Every))]
    public void AHostsEquation(Backend backend)
    {
        EquationProblem problem = new(Line.Geometric(growth: 0.1, volatility: 2), [1], horizon: 1, steps: 7) { Least = [0.2] };
        double[] Ends(Backend on)
        {
            EquationPaths paths = new(problem, paths: 21, new() { Backend = on, Scheme = Scheme.Milstein });
            while (paths.Sample < problem.Steps)
            {
                paths.Advance();
            }

            return [.. paths.Coordinate(0)];
        }

        Estimate Longest(Backend on, int threads) => FadeTime.OfEquation(
            problem, level: 1, new() { Backend = on, Threads = threads, Paths = 70_001, Quantity = FadeQuantity.Longest }).Mean;
        Assert.Equal(Ends(Backend.Scalar), Ends(backend));
        Assert.Equal(Longest(Backend.Scalar, threads: 1), Longest(backend, threads: 2));
    }

    /// <summary>The scalar back end has no filter, and each other one takes its halves of words in an order of its own.</summary>
    [Theory]
    [MemberData(nameof(Every.Backend), MemberType = typeof(Every))]
    public void TheFilterInFloats(Backend width)
    {
        foreach (string channel in (string[])["--rate 2 --shadowing-db 6", "--spectrum clarke --doppler-hz 2 --shadowing-db 6"])
        {
            FadeProblem problem = Reference.Parse($"{channel} --threshold-db -3 --horizon 2 --steps 30").Problem;
            PathPlan plan = new(problem, problem.Samples, new(), keepsBranches: false, default);
            Stepper? stepper = plan.Sources is null ? Steppers.Exact(problem.WithChannel(problem.Channel.Unshadowed)) : null;
            FloatFilter filter = FloatFilter.For(problem.Samples, stepper, plan.Sources, FadeQuantity.Total, width)!;
            long[] Count(IBlockCounter counter)
            {
                FadeCounts counts = new(problem);
                new FadeSampler(counter, problem).Run(firstPath: 3, paths: 2500, counts);
                return counts.Histogram.ToArray();
            }

            IBlockCounter plain = plan.NewPlainCounter(problem);
            IBlockCounter filtered = width == Backend.Scalar
                ? plan.NewCounter(problem)
                : new FilteredCounter(problem, seed: 1, filter.NewPass(), filter.Bound, plain);
            Assert.Equal(Count(plain), Count(filtered));
        }
    }

    [Theory]
    [MemberData(nameof(Every.Backend), MemberType = typeof(Every))]
    public void TheRenewalEquation(Backend width)
    {
        FadeProblem problem = Reference.Parse("--model hoyt --q 0.7 --rate 9 --threshold 0.1 --horizon 1 --steps 2").Problem;
        double[] Step(Backend backend) => DiscBasis.For(new(problem, Scheme.Exact), layer: 0.1, nats: 4, backend).Transition(0.5);
        double[] step = Step(width);
        Assert.InRange(step[0], 0.005, 0.02);
        Assert.Equal(Step(Backend.Scalar), step);
    }

    [Theory]
    [MemberData(nameof(Every.Backend), MemberType = typeof(Every))]
    [Trait("Category", "Slow")]
    public void TheRareEventSamplers(Backend width)
    {
        string[] channels =
        [
            "nakagami --m 0.8 --threshold 0.05",
            "hoyt --q 0.5 --threshold 0.5",
            "hoyt --q 0.5 --threshold 0.5 --projection exact",
        ];
        foreach (var (channel, method) in Enum.GetValues<TailMethod>()[..^2].Select((method, n) => (channels[n % 3], method)))
        {
            var (problem, given) = Reference.Parse($"--model {channel} --rate 2 --horizon 1 --steps 8");
            Estimate Run(Backend backend, int threads) => TailMethods.Run(
                new(problem,
                    new() { Method = method, Projection = given.Projection, Paths = 1501, Backend = backend, Threads = threads }),
                [0.5],
                ProgressMeter.None)[0].Probability;
            Assert.Equal(Run(Backend.Scalar, threads: 1), Run(width, threads: 3));
        }
    }
}

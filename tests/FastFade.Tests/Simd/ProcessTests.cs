using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents;
using FastFade.Estimators.Simulation;

namespace FastFade.Tests.Simd;

/// <summary>The kernels behind the generators of links.</summary>
public class ProcessTests
{
    private const string Asymmetric = "--spectrum=-10,0.5,0,3,25,1";

    private static readonly string[] Links =
    [
        "--spectrum clarke --doppler-hz 3 --steps 21",
        $"--model rice --k-factor 2 --los-doppler-hz 4 {Asymmetric} --branches 3 --combining selection "
            + "--branch-correlation 0.3 --steps 8",
        "--model nakagami --m 1.5 --spectrum flat --doppler-hz 1 --shadowing-db 4 --steps 1100",
        "--model hoyt --q 0.5 --rate 5 --branches 2 --steps 40",
    ];

    [Theory]
    [MemberData(nameof(Every.Backend), MemberType = typeof(Every))]
    [Trait("Category", "Slow")]
    public void EveryWidthAndThreadCountGivesTheSameBits(Backend width)
    {
        foreach (string link in Links)
        {
            FadeProblem problem = Reference.Parse($"{link} --threshold-db -3 --horizon 1").Problem;
            object[] Run(Backend backend, int threads)
            {
                List<double> trace = [];
                problem.Channel.Simulate(
                    problem.SamplePeriod,
                    problem.Samples,
                    3,
                    piece => trace.AddRange(piece),
                    options: new() { Backend = backend });
                DistributionOptions plain = new() { Paths = 70, Backend = backend, Threads = threads };
                TailOptions rare = new() { Paths = 1100, Backend = backend, Threads = threads, Quantity = FadeQuantity.Longest };
                TailMethod[] methods =
                    problem.Samples < 30 ? [TailMethod.GaussianTilt, TailMethod.Subset] : [TailMethod.GaussianTilt];
                Estimate Tail(TailMethod method) =>
                    TailMethods.Run(new(problem, rare with { Method = method }), [0.15], ProgressMeter.None)[0].Probability;
                return [trace, FadeTime.Distribution(problem, plain).Mean, .. methods.Select(method => (object)Tail(method))];
            }

            Assert.Equal(Run(Backend.Scalar, threads: 1), Run(width, threads: 3));
        }
    }

    [Fact]
    public void NoLoopAllocates()
    {
        foreach (string link in Links)
        {
            FadeProblem problem = Reference.Parse($"{link} --threshold-db -3 --horizon 1").Problem;
            FadeSampler sampler = new(problem);
            FadeCounts counts = new(problem);
            Check.AllocatesNothing(() => sampler.Run(0, 40, counts));

            TraceRecorder recorder =
                new PathPlan(problem, long.MaxValue, new(), keepsBranches: true, default).NewRecorder(paths: 1);
            double[] values = new double[700 * recorder.Width];
            recorder.Reset(0);
            Check.AllocatesNothing(() => recorder.Record(700, values));

            foreach (TailMethod method in problem.Samples < 30 ? [TailMethod.GaussianTilt, TailMethod.Subset] : (TailMethod[])[])
            {
                TailOptions options =
                    new() { Method = method, Quantity = FadeQuantity.Longest, Backend = Machine.DefaultBackend };
                var rare = TailSetUps.For(TailMethods.CaseOf(new(problem, options, 0.15), default), default).NewSampler();
                WeightTally tally = new();
                Check.AllocatesNothing(() => rare.Run(0, 512, tally, default));
            }
        }
    }
}

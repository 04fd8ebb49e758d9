using System.Numerics;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Runs;
using FastFade.Estimators.Simulation;
using FastFade.Estimators.Tail;
using FastFade.Simd.Links;
using FastFade.Simd.Matrices;

namespace FastFade.Tests.Simd;

/// <summary>The generators of links. Each is a linear map, so its covariance is read off it with no sampling.</summary>
public class ProcessTests
{
    private const string Lopsided = "--spectrum=-10,0.5,0,3,25,1";

    private static readonly string[] Links =
    [
        "--spectrum clarke --doppler-hz 3 --steps 21",
        $"--model rice --k-factor 2 --los-doppler-hz 4 {Lopsided} --branches 3 --combining selection "
            + "--branch-correlation 0.3 --steps 8",
        "--model nakagami --m 1.5 --spectrum flat --doppler-hz 1 --shadowing-db 4 --steps 1100",
        "--model hoyt --q 0.5 --rate 5 --branches 2 --steps 40",
    ];

    [Theory]
    [InlineData("--spectrum clarke --doppler-hz 25", 100, 5e-13)]
    [InlineData("--spectrum clarke --doppler-hz 25", 1, 5e-13)]
    [InlineData("--spectrum clarke --doppler-hz 1e-9", 37, 5e-13)]
    [InlineData("--spectrum flat --doppler-hz 2700", 61, 5e-13)]
    [InlineData(Lopsided, 201, 5e-13)]
    [InlineData("--rate 100", 200, 1e-14)]
    [InlineData("--spectrum clarke --doppler-hz 25", 3000, 1e-6)]
    [InlineData("--spectrum gaussian --doppler-sigma-hz 2", 2000, 1e-6)]
    [InlineData("--spectrum clarke --doppler-hz 1e-4", 2000, 1e-6)]
    [InlineData(Lopsided, 1500, 1e-6)]
    [InlineData("--spectrum=-100,0.5,0,3,260,1", 1024, 5e-13)]
    public void AWindowHasItsSpectrumsCorrelation(string spectrum, int samples, double tolerance) =>
        Check.Near(0, LargestError(spectrum, samples, samples).Measured, tolerance);

    [Theory]
    [InlineData("--spectrum clarke --doppler-hz 100", 600)]
    [InlineData("--spectrum flat --doppler-hz 100", 600)]
    [InlineData("--spectrum=-100,0.5,0,3,260,1", 256)]
    public void AnEndlessPathIsExactAtFirstAndThenStatesItsLargestError(string spectrum, int exactSamples)
    {
        Check.Near(0, LargestError(spectrum, long.MaxValue, exactSamples).Measured, 1e-6);
        var (measured, stated) = LargestError(spectrum, long.MaxValue, checkedSamples: 4000);
        Assert.InRange(measured, 0.7 * stated, 1.001 * stated);
        Assert.InRange(stated, 0, 0.035);
    }

    [Theory]
    [MemberData(nameof(Every.Backend), MemberType = typeof(Every))]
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
                    TailRun.Estimate(problem, 0.15, rare with { Method = method }, ProgressMeter.None).Probability;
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
                var rare = TailMethods.Plan(new(problem, 0.15, options, default), default).NewSampler();
                WeightTally tally = new();
                Check.AllocatesNothing(() => rare.Run(0, 512, tally, default));
            }
        }
    }

    /// <summary>The largest distance from ρ of the covariances with a few samples, and what the source says of itself.</summary>
    private static (double Measured, double Stated) LargestError(string spectrum, long samples, int checkedSamples)
    {
        var link = Reference.Parse($"{spectrum} --threshold 1 --horizon 1").Problem.Channel.Gaussian!;
        var source = LinkSources.For(link, period: 0.001, samples, default).First;
        double[][][] weights = RunBasis.WeightsOf(source, link.Components, checkedSamples, Machine.DefaultBackend);
        double largest = 0;
        foreach (int from in (int[])[0, checkedSamples / 7, checkedSamples / 2])
        {
            for (int to = from; to < checkedSamples; to++)
            {
                Complex rho = link.Correlation(0, (to - from) * 0.001);
                double Between(int later, int earlier) => Cholesky.Dot(weights[later][to], weights[earlier][from]);
                Complex[] own = link.Components == 1
                    ? [Between(0, 0)]
                    : [new(Between(0, 0), Between(1, 0)), new(Between(1, 1), -Between(0, 1))];
                largest = Math.Max(largest, own.Max(each => (each - rho).Magnitude));
            }
        }

        return (largest, source.CorrelationError);
    }
}

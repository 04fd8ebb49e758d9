using BenchmarkDotNet.Attributes;
using FastFade.Bench.Common;
using FastFade.Bench.Peers;
using MathNet.Numerics;

namespace FastFade.Bench.Benchmarks;

/// <summary>Paths of 100 exact steps of a Rayleigh channel, by FastFade and by its peers.</summary>
public class MainJob
{
    public const int FewPaths = 100_000;

    private readonly FadeProblem problem = Problems.TableOne();

    [Params(FewPaths, 1_000_000)]
    public int Paths { get; set; }

    [Benchmark]
    public double OneThread() => Checked(Problems.Sample(problem, Paths));

    [Benchmark]
    public double TwoThreads() => Checked(Problems.Sample(problem, Paths, threads: 2));

    [Benchmark]
    public double SinglePrecision() => Checked(Problems.Sample(problem, Paths, precision: Precision.Single));

    [Benchmark]
    public double WithNoFilter() => Checked(Problems.SampleInDoubles(problem, Paths, FadeQuantity.Total).Exceeding(2.5).Value);

    /// <summary>A host's equation takes Euler's steps, whose chance is the exact method's under that scheme.</summary>
    [Benchmark]
    public double HostsEquation()
    {
        EquationDistribution law =
            FadeTime.OfEquation(RayleighByHand.TableOne(), RayleighByHand.Level, new() { Paths = Paths, Threads = 1 });
        return Problems.Expect(3.794988e-3, 100 / Math.Sqrt(Paths), law.Exceeding(2.5).Value);
    }

    /// <summary>The chance of more than 1 s in a row is the exact method's.</summary>
    [Benchmark]
    public double LongestFade()
    {
        DistributionOptions options =
            new() { Method = DistributionMethod.MonteCarlo, Quantity = FadeQuantity.Longest, Paths = Paths, Threads = 1 };
        return Problems.Expect(3.272800e-2, 50 / Math.Sqrt(Paths), FadeTime.Distribution(problem, options).Exceeding(1).Value);
    }

    /// <summary>The same channel and sample period, for ten times as long.</summary>
    [Benchmark]
    public double TenTimesTheSteps() => Problems.Expect(1, 0.01, Problems.Sample(problem.WithWindow(40, 1000), Paths));

    /// <summary>One branch is faded with a chance of 1 − exp(−γ²), and the better of two with its square.</summary>
    [Benchmark]
    public double TwoBranches() =>
        Stationary(problem.Channel.WithBranches(2, Combining.Selection), outage: Math.Pow(1 - Math.Exp(-0.25), 2));

    [Benchmark]
    public double Nakagami() =>
        Stationary(Channel.Nakagami(m: 2.5, meanPower: 1, rate: 1), outage: SpecialFunctions.GammaLowerRegularized(2.5, 0.625));

    [Benchmark, Peer("plain.cpp")]
    public double PlainCpp() => Checked(Peer.Ask("plain.cpp", $"rayleigh {Paths}"));

    [Benchmark, Peer("staged.cpp")]
    public double StagedCpp() => Checked(Peer.Ask("staged.cpp", $"rayleigh {Paths}"));

    [Benchmark, Peer("pipelined.cpp")]
    public double PipelinedCpp() => Checked(Peer.Ask("pipelined.cpp", $"rayleigh {Paths}"));

    [Benchmark, Peer("with_mkl.cpp")]
    public double Mkl() => Checked(Peer.Ask("with_mkl.cpp", $"rayleigh {Paths}"));

    [Benchmark]
    public double Rice() => CheckedRice(Problems.Sample(Problems.Rice(), Paths));

    [Benchmark, Peer("staged.cpp")]
    public double RiceByStagedCpp() => CheckedRice(Peer.Ask("staged.cpp", $"rice {Paths}"));

    [Benchmark, Peer("pipelined.cpp")]
    public double RiceByPipelinedCpp() => CheckedRice(Peer.Ask("pipelined.cpp", $"rice {Paths}"));

    [Benchmark, Peer("with_mkl.cpp")]
    public double RiceByMkl() => CheckedRice(Peer.Ask("with_mkl.cpp", $"rice {Paths}"));

    [Benchmark, Peer("with_numpy.py")]
    public double NumPy() => Checked(Peer.Ask("with_numpy.py", $"{Paths}"));

    [Benchmark, Peer("from_python.py")]
    public double FromPython() => Checked(Peer.Ask("from_python.py", $"{Paths}"));

    [Benchmark, Peer]
    public double MathNet() => Checked(ManagedPeers.WithMathNet(Paths));

    [Benchmark, Peer]
    public double SystemRandom() => Checked(ManagedPeers.WithSystemRandom(Paths));

    /// <summary>The job on another channel, from a random start. Its mean fade time is checked.</summary>
    private double Stationary(Channel channel, double outage)
    {
        FadeProblem other = new(channel, Threshold.FromEnvelope(0.5), problem.Horizon, problem.Steps);
        DistributionOptions options = new() { Method = DistributionMethod.MonteCarlo, Paths = Paths, Threads = 1 };
        return Problems.Expect(outage * other.Horizon, 12 / Math.Sqrt(Paths), FadeTime.Distribution(other, options).Mean.Value);
    }

    /// <summary>The tolerance is six standard errors.</summary>
    private double Checked(double tail) => Problems.Expect(4.011504e-3, 100 / Math.Sqrt(Paths), tail);

    private double CheckedRice(double tail) => Problems.Expect(1.763175e-2, 45 / Math.Sqrt(Paths), tail);
}

using BenchmarkDotNet.Attributes;

namespace FastFade.Bench;

/// <summary>A million paths of 100 exact steps of a Rayleigh channel, by FastFade and by its peers.</summary>
public class MainJob
{
    private const int Paths = 1_000_000;

    private readonly FadeProblem problem = Problems.TableOne();
    private readonly string request = $"{Paths}";

    [Benchmark(Baseline = true)]
    public double OneThread() => Checked(Problems.Sample(problem, Paths));

    [Benchmark]
    public double TwoThreads() => Checked(Problems.Sample(problem, Paths, threads: 2));

    [Benchmark, Peer("plain.cpp")]
    public double PlainCpp() => Checked(Peer.Ask("plain.cpp", request));

    [Benchmark, Peer("with_numpy.py")]
    public double NumPy() => Checked(Peer.Ask("with_numpy.py", request));

    [Benchmark]
    public double MathNet() => Checked(WithMathNet.Tail(Paths));

    /// <summary>The tolerance is six standard errors.</summary>
    private static double Checked(double tail) => Problems.Expect(4.011504e-3, 0.1, tail);
}

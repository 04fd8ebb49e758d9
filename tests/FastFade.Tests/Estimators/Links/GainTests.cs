using System.Numerics;

namespace FastFade.Tests.Estimators.Links;

/// <summary>The traces of links. Some 30 comparisons at 4.5 errors give a false-alarm rate of 2e-4.</summary>
public class GainTests
{
    [Fact]
    [Trait("Category", "Slow")]
    public void GainsHaveTheirCorrelationsInTimeAndAcrossAntennas()
    {
        const int Paths = 20_000, Branches = 3, Lag = 7;
        const double Power = 2, KFactor = 1.5, Correlation = 0.3, Period = 0.001, LineOfSightHz = -30;
        var spectrum = Spectrum.FromTable([-10, 0, 25], [0.5, 3, 1]);
        Channel channel = Channel.Rice(KFactor, Power, spectrum, LineOfSightHz).WithBranches(Branches, correlation: Correlation);
        GainGenerator generator = new(channel, Period);
        var gains = new Complex[Paths][];
        for (int path = 0; path < Paths; path++)
        {
            generator.Reset(path);
            generator.Read(gains[path] = new Complex[(Lag + 1) * Branches]);
        }

        Complex ofLineOfSight = Complex.FromPolarCoordinates(KFactor, Math.Tau * LineOfSightHz * Lag * Period);
        foreach (var (later, earlier) in new[] { (0, 0), (2, 2), (0, 1), (1, 2) })
        {
            Complex expected = Power / (KFactor + 1) * (
                ofLineOfSight + ((later == earlier ? 1 : Correlation) * spectrum.Correlation(Lag * Period)));
            Complex[] products = [.. gains.Select(path => path[(Lag * Branches) + later] * Complex.Conjugate(path[earlier]))];
            Check.Mean(expected.Real, products.Select(product => product.Real), maxError: 0.02);
            Check.Mean(expected.Imaginary, products.Select(product => product.Imaginary), maxError: 0.02);
        }

        static double Combined(Complex[] path, int sample) =>
            path.Skip(sample * Branches).Take(Branches).Sum(h => h.Magnitude * h.Magnitude);
        IEnumerable<double> covariances =
            gains.Select(path => (Combined(path, 0) - (Branches * Power)) * (Combined(path, Lag) - (Branches * Power)));
        Check.Mean(channel.PowerAutocovariance(Lag * Period), covariances, maxError: 0.2);
    }

    [Fact]
    public void BlocksOfAnyLengthGiveThePathThatSimulateDoes()
    {
        const int Samples = 20_000;
        Channel channel = Channel.Hoyt(0.5, 1, Spectrum.Clarke(25)).WithShadowing(6);
        List<double> whole = [];
        channel.Simulate(0.001, Samples, paths: 2, piece => whole.AddRange(piece));
        GainGenerator generator = new(channel, 0.001);
        generator.Reset(path: 1);
        var gains = new Complex[Samples];
        for (int done = 0, length = 1; done < Samples; done += length, length++)
        {
            generator.Read(gains.AsSpan(done, Math.Min(length, Samples - done)));
        }

        Assert.Equal(whole[(2 * Samples)..], gains.SelectMany(gain => new[] { gain.Real, gain.Imaginary }));
        Assert.Throws<InvalidOperationException>(() => generator.ReadPowers(new double[1]));
    }

    [Theory]
    [InlineData("--spectrum clarke --doppler-hz 3 --shadowing-db 5 --steps 50")]
    [InlineData("--model rice --k-factor 1 --spectrum flat --doppler-hz 9 --branches 2 --combining selection --steps 1500")]
    [InlineData("--model nakagami --m 0.8 --rate 5 --branches 2 --combining selection --shadowing-db 3 --steps 50")]
    [InlineData("--model nakagami --m 1.5 --spectrum clarke --doppler-hz 3 --branches 2 --steps 50")]
    [InlineData("--rate 5 --shadowing-db 5 --steps 50")]
    public void TracesAreThePathsThatMonteCarloCounts(string link)
    {
        const int Paths = 70;
        FadeProblem problem = Reference.Parse($"{link} --threshold-db -1 --horizon 1").Problem;
        List<double> values = [];
        problem.Channel.Simulate(problem.SamplePeriod, problem.Samples, Paths, piece => values.AddRange(piece));
        int width = values.Count / (Paths * problem.Samples);
        static double Power(double[] sample) =>
            sample is [var power] ? power : sample.Chunk(2).Max(h => (h[0] * h[0]) + (h[1] * h[1]));
        long[] histogram = new long[problem.Samples + 1];
        foreach (double[][] path in values.Chunk(width).Chunk(problem.Samples))
        {
            histogram[path.Count(sample => Power(sample) < problem.PowerThreshold)]++;
        }

        FadeCounts counts = new(problem);
        new FadeSampler(problem).Run(0, Paths, counts);
        Assert.Equal(histogram, counts.Histogram);
        Assert.InRange(histogram.Count(paths => paths > 0), 10, Paths);
    }

    [Theory]
    [InlineData("a.csv", "path,time,i1,q1,i2,q2\n")]
    [InlineData("a.npy", "'descr': '<c16', 'fortran_order': False, 'shape': (3, 10, 2)")]
    public void AFileHasAColumnOrAnAxisForEachAntenna(string name, string heading)
    {
        using Scratch folder = new();
        Outcome.Done(
            $"simulate --rate 1 --branches 2 --horizon 1 --steps 10 --paths 3 --out {folder[name]} --plot {folder["a.svg"]}");
        Assert.Contains(heading, File.ReadAllText(folder[name]));
    }
}

using System.Numerics;
using FastFade.Estimators.RareEvents.RunTilts;
using FastFade.Simd.Matrices;
using FastFade.Simd.Processes;

namespace FastFade.Tests.Estimators.Links;

/// <summary>The generators of links. Each is a linear map, so its covariance is read off it with no sampling.</summary>
public class CovarianceTests
{
    private const string Asymmetric = "--spectrum=-10,0.5,0,3,25,1";

    [Theory]
    [InlineData("--spectrum clarke --doppler-hz 25", 100, 5e-13)]
    [InlineData("--spectrum clarke --doppler-hz 25", 1, 5e-13)]
    [InlineData("--spectrum clarke --doppler-hz 1e-9", 37, 5e-13)]
    [InlineData("--spectrum flat --doppler-hz 2700", 61, 5e-13)]
    [InlineData(Asymmetric, 201, 5e-13)]
    [InlineData("--rate 100", 200, 1e-14)]
    [InlineData("--spectrum clarke --doppler-hz 25", 3000, 1e-6)]
    [InlineData("--spectrum gaussian --doppler-sigma-hz 2", 2000, 1e-6)]
    [InlineData("--spectrum clarke --doppler-hz 1e-4", 2000, 1e-6)]
    [InlineData(Asymmetric, 1500, 1e-6)]
    [InlineData("--spectrum=-100,0.5,0,3,260,1", 1024, 5e-13)]
    [Trait("Category", "Slow")]
    public void AWindowHasItsSpectrumsCorrelation(string spectrum, int samples, double tolerance) =>
        Check.Near(0, LargestError(spectrum, samples, samples).Measured, tolerance);

    [Theory]
    [InlineData("--spectrum clarke --doppler-hz 100", 600)]
    [InlineData("--spectrum flat --doppler-hz 100", 600)]
    [InlineData("--spectrum=-100,0.5,0,3,260,1", 256)]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void AnEndlessPathIsExactAtFirstAndThenStatesItsLargestError(string spectrum, int exactSamples)
    {
        Check.Near(0, LargestError(spectrum, long.MaxValue, exactSamples).Measured, 1e-6);
        var (measured, stated) = LargestError(spectrum, long.MaxValue, checkedSamples: 4000);
        Assert.InRange(measured, 0.7 * stated, 1.001 * stated);
        Assert.InRange(stated, 0, 0.035);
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

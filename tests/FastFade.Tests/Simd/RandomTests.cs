using System.Runtime.InteropServices;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;
using FastFade.Simd.Random;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FastFade.Tests.Simd;

/// <summary>The statistical checks here number about 40, so together they raise a false alarm for 3 seeds in 10,000.</summary>
public class RandomTests
{
    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void GeneratorsGiveTheirPublishedWordsInEveryLane(Backend width) => width.Run(default(KnownAnswers));

    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void ExtremeBitsGiveFiniteNormals(Backend width) => width.Run(default(ExtremeBits));

    [Fact]
    [Trait("Category", "Slow")]
    public void NormalsHaveTheirMomentsTailsAndLaw()
    {
        double[] z = Normals(seed: 1, 4_000_000);
        double[] moments = [0, 1, 0, 3, 0, 15], meanSquares = [1, 3, 15, 105, 945, 10_395];
        for (int n = 1; n <= moments.Length; n++)
        {
            double maxError = 1.1 * Math.Sqrt(meanSquares[n - 1] / z.Length);
            Check.Mean(moments[n - 1], z.Select(x => Math.Pow(x, n)), maxError, $"Moment {n}");
        }

        foreach (double level in (double[])[1, 2, 3, 4, 4.5])
        {
            Check.Count(Normal.CDF(0, 1, -level), z.Count(x => x > level), z.Length, $"Above {level}");
            Check.Count(Normal.CDF(0, 1, -level), z.Count(x => x < -level), z.Length, $"Below -{level}");
        }

        Check.Follows(x => Normal.CDF(0, 1, x), z.Take(1_000_000));
    }

    /// <summary>The two share a word, and the rarest radii leave the fewest bits to the direction.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(16)]
    [InlineData(32)]
    public void TheDirectionIsUniformAtAnyRadius(int fixedBits)
    {
        Random random = new(1);
        Check.Follows(angle => 0.5 + (angle / Math.Tau), Enumerable.Range(0, 100_000).Select(_ =>
        {
            ulong word = ((ulong)random.NextInt64() << 32) ^ (ulong)random.NextInt64();
            BoxMuller.Direction(ScalarLane.FromBits(word | ~(ulong.MaxValue >> fixedBits)), out var x, out var y);
            return Math.Atan2(y.Value, x.Value);
        }));
    }

    /// <summary>The lags reach the next stream, the other half of a pair, and the stream's next pair.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(128)]
    [InlineData(256)]
    public void NormalsAreUncorrelated(int lag)
    {
        double[] z = Normals(seed: 2, 500_000);
        Check.Mean(0, z.Zip(z.Skip(lag), (x, y) => x * y), maxError: 0.0015);
        Check.Mean(0, z.Zip(z.Skip(lag), (x, y) => ((x * x) - 1) * ((y * y) - 1)), maxError: 0.003);
    }

    [Fact]
    public void NeighbouringSeedsShareNothing()
    {
        double[] first = Normals(seed: 1, 200_000), second = Normals(seed: 2, 200_000);
        Assert.Empty(first.Intersect(second));
        Check.Mean(0, first.Zip(second, (x, y) => x * y), maxError: 0.0025);
        Check.Mean(0, first.Skip(1).Zip(second, (x, y) => x * y), maxError: 0.0025);
    }

    [Theory]
    [MemberData(nameof(Every.Backend), MemberType = typeof(Every))]
    public void TheSequenceIsTheSameInAnyPieces(Backend backend)
    {
        NormalGenerator generator = new(seed: 7, backend);
        double[] pieces = new double[300 * 301 / 2];
        for (int length = 0, at = 0; length <= 300; at += length++)
        {
            generator.Fill(pieces.AsSpan(at, length));
        }

        Assert.Equal(Normals(seed: 7, pieces.Length), pieces);
        Check.AllocatesNothing(() => generator.Fill(pieces));
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(2.25)]
    [InlineData(300)]
    [Trait("Category", "Slow")]
    public void GammaVariatesHaveTheirLaw(double shape)
    {
        PathBlock block = new(PathShape.Plane, 100_000, Machine.DefaultBackend);
        block.Reset(seed: 1, firstPath: 0, 100_000);
        block.DrawNormalAndGamma(shape);
        double[] gamma = block.Noise[1].Span.ToArray(), normal = block.Noise[0].Span.ToArray();

        // Math.NET's CDF is 0 below 1e-15, where a small shape still has mass. The series' first term is exact there.
        Check.Follows(x => x < 1e-14 ? Math.Pow(x, shape) / SpecialFunctions.Gamma(shape + 1) : Gamma.CDF(shape, 1, x), gamma);
        double maxError = 1.3 * Math.Sqrt(((2 * shape * shape) + (3 * shape)) / gamma.Length);
        Check.Mean(shape, gamma.Zip(normal, (g, z) => g * z * z), maxError, "The gamma variate times the normal's square");
    }

    private static double[] Normals(ulong seed, int count)
    {
        double[] normals = new double[count];
        new NormalGenerator(seed).Fill(normals);
        return normals;
    }

    private static T[] Lanes<V, T>(V vector)
        where V : unmanaged
        where T : struct => MemoryMarshal.Cast<V, T>([vector]).ToArray();

    private readonly struct KnownAnswers : IKernel
    {
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Xoshiro<V> stream = new(V.FromBits(1), V.FromBits(2), V.FromBits(3), V.FromBits(4));
            ulong[] words = [41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205, 9973669472204895162];
            foreach (ulong word in words)
            {
                Assert.Equal(Enumerable.Repeat(word, V.Count), Lanes<V, ulong>(stream.Next()));
            }

            ulong[] mixed = [1985237415132408290, 2979275885539914483, 13511426838097143398];
            Assert.Equal(
                mixed.Take(V.Count), Lanes<V, ulong>(SplitMix.Output(V.FromBits(1477776061723855037), V.Indices)).Take(3));
        }
    }

    private readonly struct ExtremeBits : IKernel
    {
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            foreach (var (word, radius) in new[] { (0UL, 0), (ulong.MaxValue, Math.Sqrt(104 * Math.Log(2))) })
            {
                BoxMuller.Direction(V.FromBits(word), out V x, out V y);
                Assert.All(
                    Lanes<V, double>(V.Sqrt(BoxMuller.SquaredRadius(V.FromBits(word)))),
                    lane => Check.Relative(radius, lane, 1e-15));
                Assert.All(Lanes<V, double>((x * x) + (y * y)), lane => Check.Relative(1, lane, 1e-15));
            }
        }
    }
}

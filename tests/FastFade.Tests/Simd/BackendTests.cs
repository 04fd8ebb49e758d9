using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Security.Cryptography;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;

namespace FastFade.Tests.Simd;

public class BackendTests
{
    private static readonly string[] Steppers =
    [
        "--model rice --k-factor 2",
        "--model hoyt --q 0.4 --start 0.1,0.2 --scheme euler",
        "--model nakagami --m 0.5",
        "--model nakagami --m 0.75",
        "--model nakagami --m 2.5 --start 0.3",
        "--model nakagami --m 0.6 --scheme euler",
        "--model nakagami --m 2 --scheme milstein",
        "--model rice --k-factor 2 --start 1,0 --projection affine",
        "--model hoyt --q 0.4 --start 1,1 --projection exact --scheme milstein",
    ];

    public static IEnumerable<object[]> EachStepperAndWidth =>
        Steppers.SelectMany(args => Every.Width.Select((Backend width) => new object[] { args, width }));

    /// <summary>CI sets the variable when it switches instruction sets off, to prove that the switch worked.</summary>
    [Fact]
    public void TheExpectedBackendRuns()
    {
        Backend widest = Vector512.IsHardwareAccelerated ? Backend.V512
            : Vector256.IsHardwareAccelerated ? Backend.V256
            : Vector128.IsHardwareAccelerated ? Backend.V128 : Backend.Scalar;
        string expected = Environment.GetEnvironmentVariable("FASTFADE_EXPECTED_BACKEND") ?? $"{widest}";
        var result = FadeTime.Distribution(Reference.TableOne, new() { Method = DistributionMethod.MonteCarlo, Paths = 10 });
        Assert.Equal(expected, $"{result.Backend}", ignoreCase: true);
    }

    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void ANamedBackendRunsOrIsRefused(Backend backend)
    {
        if (Machine.AvailableBackends.Contains(backend))
        {
            Assert.Equal(backend, new FadeSampler(Reference.TableOne, new() { Backend = backend }).Backend);
        }
        else
        {
            Check.Refused("backend", () => new FadeSampler(Reference.TableOne, new() { Backend = backend }));
        }
    }

    [Theory]
    [MemberData(nameof(EachStepperAndWidth))]
    [Trait("Category", "Slow")]
    public void EveryWidthGivesTheScalarBits(string args, Backend width)
    {
        var (problem, options) = Reference.Parse($"{args} --rate 2 --threshold 0.7 --horizon 2 --steps 21");
        var stepper = FastFade.Estimators.Simulation.Steppers.For(problem, options);
        double[] Simulate(Backend backend, int firstPath, int count, bool fused)
        {
            PathBlock block = new(PathShape.Plane, count, backend);
            block.Reset(seed: 5, firstPath, count);
            stepper.Enter(block);
            stepper.CountFades(block, fused ? 20 : 0);
            for (int sample = 0; sample < 20 && !fused; sample++)
            {
                stepper.Advance(block, sample);
            }

            return [.. Enumerable.Range(0, count).SelectMany(n =>
                fused ? new[] { block.Faded.Span[n] } : [block.Faded.Span[n], block.State[0].Span[n], block.State[1].Span[n]])];
        }

        // The wide run starts at another path, so each path sits in another lane, beside other neighbours.
        double[] expected = Simulate(Backend.Scalar, firstPath: 0, 104, fused: false)[9..];
        Assert.Equal(expected, Simulate(width, firstPath: 3, 101, fused: false));
        Assert.Equal(expected.Where((_, i) => i % 3 == 0), Simulate(width, firstPath: 3, 101, fused: true));
    }

    /// <summary>Holds the numbers still across CPUs and releases. If it must change, raise the stream version with it.</summary>
    [Theory]
    [MemberData(nameof(Every.Backend), MemberType = typeof(Every))]
    public void TheStreamMatchesItsVersion(Backend backend)
    {
        double[] normals = new double[10_000];
        new NormalGenerator(seed: 1, backend).Fill(normals);
        string digest = Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(normals.AsSpan())))[..16];
        Assert.Equal((1, "29A4B3B4AC4A4CD7"), (Machine.StreamVersion, digest));
    }

    [Fact]
    public void BuffersStartOnACacheLine()
    {
        Assert.All(Enumerable.Range(1, 20), length =>
        {
            AlignedBuffer buffer = new(length);
            GC.Collect(0);
            Assert.Equal(0, Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref buffer.Span[0]) % 64);
        });
    }
}

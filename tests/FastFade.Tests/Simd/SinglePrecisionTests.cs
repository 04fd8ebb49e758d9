using System.Runtime.InteropServices;
using FastFade.Estimators.Simulation;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;
using FastFade.Simd.Random;
using MathNet.Numerics.Distributions;

namespace FastFade.Tests.Simd;

/// <summary>The kernels on floats. The six statistical checks together raise a false alarm for 3 seeds in 100,000.</summary>
public class SinglePrecisionTests
{
    private enum Function
    {
        Log,
        Exp,
        Sin,
        Cos,
        Radius,
        Circle,
        Generator,
    }

    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void FunctionsAreWithinTwoUlpOfTheDoubleOnes(Backend width)
    {
        void Compare(Function function, Func<double, double> draw, Func<double, double> truth)
        {
            Random random = new(1);
            float[] x = [.. Enumerable.Range(0, 32_000).Select(_ => (float)draw(random.NextDouble()))];
            double worst = x
                .Zip(Apply(function, width, x), (at, y) => Math.Abs(y - truth(at)) / Math.ScaleB(1, MathF.ILogB(y) - 23))
                .Max();
            Assert.InRange(worst, 0.4, 2);
        }

        Compare(Function.Log, u => Math.Exp(-17 * u * u * u) * 0.9999, Math.Log);
        Compare(Function.Exp, u => -86 * u, Math.Exp);
        Compare(Function.Sin, u => u - 0.5, x => double.SinPi(x / 2));
        Compare(Function.Cos, u => u - 0.5, x => double.CosPi(x / 2));
    }

    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void ExtremeBitsGiveFiniteNormals(Backend width)
    {
        float[] zeros = new float[16], ones = [.. Enumerable.Repeat(BitConverter.UInt32BitsToSingle(uint.MaxValue), 16)];
        Assert.Equal(zeros, Apply(Function.Radius, width, zeros));
        Assert.All(Apply(Function.Radius, width, ones), radius => Check.Relative(Math.Sqrt(46 * Math.Log(2)), radius, 2e-7));
        Assert.All(Apply(Function.Circle, width, [.. zeros, .. ones]), square => Check.Relative(1, square, 3e-7));
    }

    /// <summary>The word is from the tests of PHP's Random extension.</summary>
    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void TheGeneratorIsXoshiro128PlusPlus(Backend width) =>
        Assert.All(
            Apply(Function.Generator, width, new float[16]),
            word => Assert.Equal(0x2C873CFAu, BitConverter.SingleToUInt32Bits(word)));

    [Fact]
    [Trait("Category", "Slow")]
    public void APairOfNormalsHasItsLaw()
    {
        PathBlock block = new(PathShape.Plane, 500_000, Machine.DefaultBackend, Precision.Single);
        block.Reset(seed: 1, firstPath: 0, 500_000);
        block.DrawNormals();
        static double[] Widen(AlignedBuffer noise) =>
            Array.ConvertAll(MemoryMarshal.Cast<double, float>(noise.Span).ToArray(), value => (double)value);
        double[] x = Widen(block.Noise[0]), y = Widen(block.Noise[1]);
        Check.Follows(z => Normal.CDF(0, 1, z), x);
        Check.Follows(z => Normal.CDF(0, 1, z), y);
        Check.Mean(0, x.Zip(y, (a, b) => a * b), maxError: 0.0015);
        Check.Mean(1, x.Zip(y, (a, b) => a * a * b * b), maxError: 0.0045);

        // These two paths share one stream of 64-bit words.
        Check.Mean(0, x.Chunk(2).Select(pair => pair[0] * pair[1]), maxError: 0.0022);
        Check.Mean(1, x.Chunk(2).Select(pair => Math.Pow(pair[0] * pair[1], 2)), maxError: 0.0065);
    }

    [Theory]
    [InlineData("--model rice --k-factor 2")]
    [InlineData("--model nakagami --m 0.75 --start 0.3")]
    [InlineData("--model nakagami --m 2 --scheme milstein")]
    [Trait("Category", "Slow")]
    public void EveryWidthGivesTheSameBits(string args)
    {
        var (problem, options) = Reference.Parse($"{args} --rate 2 --threshold 0.7 --horizon 2 --steps 21");
        var stepper = Steppers.For(problem, options);
        double[] Simulate(Backend width)
        {
            PathBlock block = new(PathShape.Plane, 104, width, Precision.Single);
            block.Reset(seed: 5, firstPath: 3, 104);
            stepper.Enter(block);
            stepper.Advance(block, 0);
            stepper.CountFades(block, 19);
            return [.. block.Faded.Span, .. block.State[0].Span];
        }

        Assert.All(Every.Width, (Backend width) => Assert.Equal(Simulate(Backend.Scalar), Simulate(width)));
    }

    private static float[] Apply(Function function, Backend width, float[] x)
    {
        float[] y = [.. x];
        width.Run(Precision.Single, new Map(function, y));
        return y;
    }

    private readonly struct Map(Function function, float[] values) : IKernel
    {
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            foreach (ref V x in MemoryMarshal.Cast<float, V>(values.AsSpan()))
            {
                VectorMath.SinCosQuarterTurns(x, out V sin, out V cos);
                BoxMuller.Direction(x, out V across, out V along);
                x = function switch
                {
                    Function.Log => VectorMath.Log(x),
                    Function.Exp => VectorMath.Exp(x),
                    Function.Sin => sin,
                    Function.Cos => cos,
                    Function.Radius => V.Sqrt(BoxMuller.SquaredRadius(x)),
                    Function.Circle => (across * across) + (along * along),
                    _ => Word<V>(102_401),
                };
            }
        }

        private static V Word<V>(int number)
            where V : unmanaged, ILanes<V>
        {
            Xoshiro<V> stream = new(V.FromBits(1), V.FromBits(2), V.FromBits(3), V.FromBits(4));
            for (int skipped = 1; skipped < number; skipped++)
            {
                stream.Next();
            }

            return stream.Next();
        }
    }
}

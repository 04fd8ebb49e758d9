using FastFade.Core.Special;
using FastFade.Estimators.Simulation;
using FastFade.Simd.Filter;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;
using FsCheck;
using FsCheck.Fluent;

namespace FastFade.Tests.Estimators;

using Floats = Lanes128<float>;

/// <summary>The filter in floats gives the counts of doubles. It is forced on here, whether it would pay or not.</summary>
public class FilterTests
{
    private static readonly double RadiusPerRoot = Math.Sqrt(2 * Math.Log(2));

    public static TheoryData<string> Channels =>
    [
        "--rate 1 --start 1,1",
        "--model hoyt --q 0.3 --rate 0.05 --power 1e-12",
        "--model rice --k-factor 30 --rate 3 --shadowing-db 5",
        "--model rice --k-factor 2 --spectrum clarke --doppler-hz 1 --los-doppler-hz 0.4",
        "--model nakagami --m 1.5 --spectrum gaussian --doppler-sigma-hz 1 --branches 3 --combining selection",
        "--rate 2 --branches 2 --branch-correlation 0.9",
        "--model rice --k-factor 1 --rate 0.5 --branches 3 --combining selection",
    ];

    private static Gen<string> Extreme =>
        from model in Gen.Elements("rayleigh", "rice --k-factor 1e4", "rice --k-factor 2", "hoyt --q 0.01", "nakagami --m 2")
        from link in Gen.Elements(
            "--rate", "--rate", "--shadowing-db 12 --rate", "--branches 4 --combining selection --rate",
            "--spectrum clarke --doppler-hz", "--branches 2 --branch-correlation 0.99 --spectrum flat --doppler-hz")
        from dopplerScale in Any.Between(-5, 1.5)
        from power in Gen.Elements(-40, -25, -12, 0, 0, 9, 22, 40)
        from decibels in Gen.OneOf(Any.Between(-70, 15), Any.Between(-3, 3))
        from steps in Gen.Elements(1, 2, 17, 100, 193, 700)
        from quantity in Gen.Elements("total", "longest")
        select Any.Text($"--model {model} {link} {Math.Pow(10, dopplerScale)} --power 1e{power} --threshold-db {decibels} ")
            + $"--horizon {steps} --steps {steps} {quantity}";

    /// <summary>The bound rests on this one number, so every radius and every direction that floats can give is tried.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void NoTameNormalIsFurtherFromItsDoubleThanTheBoundAssumes()
    {
        var (along, across) = WorstDirection();
        double worst = 0;
        double below = RoughNormals.MinUniform;
        double radiusBelow = Math.Sqrt(-2 * Math.Log(below));
        Assert.InRange(RoughNormals.Largest, radiusBelow, radiusBelow + 0.02);
        for (float whole = 1 << 15; whole * Math.ScaleB(1, -31) < RoughNormals.MaxUniform;)
        {
            // The words that round to this float stand for the uniforms from the last one's end up to this.
            float next = Math.Max(whole + 1, MathF.BitIncrement(whole));
            double end = Math.ScaleB(Math.Floor((whole + (double)next) / 2) + 1, -31);
            double radiusAtEnd = Math.Sqrt(-2 * Math.Log(end));
            double rough = RadiusPerRoot * First(Floats.Sqrt(RoughNormals.MinusLog2<Floats>(whole)));

            // A word halfway between two floats may round up, and so begins one step below that end.
            double tie = whole >= 1 << 24 ? Math.ScaleB(1, -31) / (below * radiusBelow) : 0;
            double residual = Math.Max(Math.Abs(rough - radiusBelow - tie), Math.Abs(rough - radiusAtEnd));
            double distance = double.Hypot(residual + (radiusBelow * along), radiusBelow * across);
            worst = Math.Max(worst, distance + (radiusBelow * RoughNormals.Rounding));
            below = end;
            radiusBelow = radiusAtEnd;
            whole = next;
        }

        Assert.InRange(worst, 0.9 * RoughNormals.Error, RoughNormals.Error);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void ItGivesTheCountsOfDoublesAtTheExtremes()
    {
        long sure = 0;
        Extreme.Satisfies(120, drawn =>
        {
            FadeProblem problem = Reference.Parse(drawn[..drawn.LastIndexOf(' ')]).Problem;
            FadeQuantity quantity = drawn.EndsWith("total", StringComparison.Ordinal) ? FadeQuantity.Total : FadeQuantity.Longest;
            PathPlan plan = PlanOf(problem, quantity);
            if (plan.FilterFor(problem) is { } filter)
            {
                const int Paths = 333;
                FilteredCounter counter = new(problem, seed: 1, filter.NewPass(), filter.Bound, plan.NewPlainCounter(problem));
                Assert.Equal(Histogram(plan.NewPlainCounter(problem), problem, 7, Paths), Histogram(counter, problem, 7, Paths));
                sure += Paths - counter.Rewalked;
            }
        });
        Assert.InRange(sure, 10_000, long.MaxValue);
    }

    /// <summary>Each threshold is put where one path's random words land, to the last bit and on either side.</summary>
    [Theory]
    [MemberData(nameof(Channels))]
    [Trait("Category", "Slow")]
    public void ASampleOnTheThresholdNeedsTheBound(string channel)
    {
        FadeProblem window = Reference.Parse($"{channel} --threshold-db 0 --horizon 4 --steps 24").Problem;
        int wrongWithBound = 0;
        int wrongWithNone = 0;
        for (int path = 0; path < 12; path++)
        {
            int Count(IBlockCounter counter, FadeProblem problem) => Array.IndexOf(Histogram(counter, problem, path, 1), 1L);
            int Plain(FadeProblem problem) => Count(PlanOf(problem).NewPlainCounter(problem), problem);
            var (low, high) = Bisection.Narrow(
                0.01 * window.Threshold,
                100 * window.Threshold,
                threshold => Plain(window.WithThreshold(threshold)) < 12,
                isNarrow: (from, to) => to - from <= 1e-15 * to);
            Assert.True(Plain(window.WithThreshold(low)) < Plain(window.WithThreshold(high)));
            foreach (FadeProblem problem in (FadeProblem[])[window.WithThreshold(low), window.WithThreshold(high)])
            {
                PathPlan plan = PlanOf(problem);
                FloatFilter filter = plan.FilterFor(problem)!;
                int With(FloatBound bound) =>
                    Count(new FilteredCounter(problem, seed: 1, filter.NewPass(), bound, plan.NewPlainCounter(problem)), problem);
                wrongWithBound += With(filter.Bound) == Plain(problem) ? 0 : 1;
                FloatBound noTolerance = filter.Bound with { Envelope = 0, Squares = -3 };
                wrongWithNone += With(noTolerance) == Plain(problem) ? 0 : 1;
            }
        }

        Assert.Equal(0, wrongWithBound);
        Assert.InRange(wrongWithNone, 6, 12);
    }

    [Theory]
    [InlineData("--rate 1 --start 1,1 --threshold 0.5 --horizon 4 --steps 100", true)]
    [InlineData("--spectrum clarke --doppler-hz 25 --threshold-db -20 --horizon 0.1 --steps 100", true)]
    [InlineData("--rate 1 --threshold 0.5 --horizon 4 --steps 100000", false)]
    [InlineData("--rate 1 --start 0.5 --threshold 0.5 --horizon 4 --steps 100", false)]
    [InlineData("--rate 1 --power 1e-40 --threshold-db -6 --horizon 4 --steps 100", true)]
    [InlineData("--rate 1 --power 1e-40 --branches 2 --combining selection --threshold-db -6 --horizon 4 --steps 100", false)]
    public void ItIsTakenWhereFewPathsGoAgain(string args, bool pays)
    {
        FadeProblem problem = Reference.Parse(args).Problem;
        IBlockCounter counter = PlanOf(problem).NewCounter(problem);
        Assert.Equal(pays, counter is FilteredCounter);
        if (counter is FilteredCounter filtered)
        {
            Histogram(filtered, problem, 0, 20_000);
            Assert.InRange(filtered.Rewalked, 1, 1000);
        }
    }

    private static double First(Floats lanes) => System.Runtime.CompilerServices.Unsafe.As<Floats, float>(ref lanes);

    /// <summary>The largest errors along and across a direction, at both ends of the angles that share 20 bits.</summary>
    private static (double Along, double Across) WorstDirection()
    {
        double along = 0, across = 0;
        for (uint angle = 0; angle < 1 << 20; angle++)
        {
            // The four axes take turns, since they only swap the coordinates and their signs.
            uint low = System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(angle | (angle << 30));
            RoughNormals.Direction(Floats.FromBits(low), out Floats x, out Floats y);
            foreach (ulong high in (ReadOnlySpan<ulong>)[0, uint.MaxValue])
            {
                BoxMuller.Direction(ScalarLane.FromBits((high << 32) | low), out ScalarLane cos, out ScalarLane sin);
                double errorX = (First(x) / RadiusPerRoot) - cos.Value;
                double errorY = (First(y) / RadiusPerRoot) - sin.Value;
                along = Math.Max(along, Math.Abs((errorX * cos.Value) + (errorY * sin.Value)));
                across = Math.Max(across, Math.Abs((errorY * cos.Value) - (errorX * sin.Value)));
            }
        }

        return (along, across);
    }

    private static PathPlan PlanOf(FadeProblem problem, FadeQuantity quantity = default) =>
        new(problem, problem.Samples, new DistributionOptions { Quantity = quantity }, keepsBranches: false, default);

    private static long[] Histogram(IBlockCounter counter, FadeProblem problem, long first, long paths)
    {
        FadeCounts counts = new(problem);
        new FadeSampler(counter, problem).Run(first, paths, counts);
        return counts.Histogram.ToArray();
    }
}

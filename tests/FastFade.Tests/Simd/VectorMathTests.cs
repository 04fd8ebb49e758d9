using System.Globalization;
using System.Runtime.InteropServices;
using FastFade.Simd.Lanes;

namespace FastFade.Tests.Simd;

/// <summary>Each function against its series in 28-digit decimals, which resolve a millionth of a millionth of an ulp.</summary>
public class VectorMathTests
{
    private const decimal Ln2 = 0.6931471805599453094172321215m, HalfPi = 1.5707963267948966192313216916m;
    private const int Points = 20_000;

    private static readonly double[] Angles = [-0.5, 0.5, 0, .. Draw(random => random.NextDouble() - 0.5).Skip(3)];

    private enum Function
    {
        Log,
        Exp,
        Sin,
        Cos,
        AtLeastOne,
        AtMostTwo,
    }

    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    [Trait("Category", "Slow")]
    public void LogIsWithinTwoUlp(Backend width)
    {
        double[] x = [.. Draw(random =>
            Math.ScaleB(1 - (random.NextDouble() * 0.5), random.Next(3) == 0 ? random.Next(-60, 60) : random.Next(2)))];
        WithinTwoUlp(Function.Log, width, x, value =>
        {
            int exponent = Math.ILogB(value * Math.Sqrt(2));
            decimal m = Exactly(Math.ScaleB(value, -exponent)), s = (m - 1) / (m + 1), power = s, sum = 0;
            for (int n = 1; n < 40; n += 2, power *= s * s)
            {
                sum += 2 * power / n;
            }

            return sum + (exponent * Ln2);
        });
    }

    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void LogKeepsItsAccuracyNextToOne(Backend width)
    {
        double[] x = [.. Enumerable.Range(0, 48).Select(n => 1 - Math.ScaleB(n, -52))];
        Assert.All(x.Zip(Apply(Function.Log, width, x)), at => Check.Relative(Math.Log(at.First), at.Second, 4e-16));
    }

    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    [Trait("Category", "Slow")]
    public void SineAndCosineAreWithinTwoUlp(Backend width)
    {
        WithinTwoUlp(Function.Sin, width, Angles, turns => Wave(Exactly(turns) * HalfPi, firstPower: 1));
        WithinTwoUlp(Function.Cos, width, Angles, turns => Wave(Exactly(turns) * HalfPi, firstPower: 0));
    }

    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void ExpMatchesTheRuntimesAndUnderflowsToZero(Backend width)
    {
        double[] x = [.. Draw(random => (random.NextDouble() * 1417) - 708)];
        Assert.All(x.Zip(Apply(Function.Exp, width, x)), at => Check.Relative(Math.Exp(at.First), at.Second, 4.5e-16));
        double[] low = [-708.5, -750, -1e4, -1e300, double.NegativeInfinity, double.NaN, -709, -2000];
        Assert.Equal(new double[8], Apply(Function.Exp, width, low));
    }

    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void EachLanePicksTheLaneThatItsFloorNames(Backend width)
    {
        width.Run(Precision.Double, new Mirror());
        width.Run(Precision.Single, new Mirror());
    }

    /// <summary>A table's index is clamped by these, so a NaN must not pass.</summary>
    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void AClampTakesItsLimitForANaN(Backend width)
    {
        double[] x = [double.NaN, double.NegativeInfinity, -3, 1, 1.5, 2, 7, double.PositiveInfinity];
        Assert.Equal([1, 1, 1, 1, 1.5, 2, 7, double.PositiveInfinity], Apply(Function.AtLeastOne, width, x));
        Assert.Equal([2, double.NegativeInfinity, -3, 1, 1.5, 2, 2, 2], Apply(Function.AtMostTwo, width, x));
    }

    [Theory]
    [MemberData(nameof(Every.Width), MemberType = typeof(Every))]
    public void SignsAndMagnitudesAreReadLaneByLane(Backend width)
    {
        width.Run(Precision.Double, new SignsAndMagnitudes());
        width.Run(Precision.Single, new SignsAndMagnitudes());
    }

    private static void WithinTwoUlp(Function function, Backend width, double[] x, Func<double, decimal> truth)
    {
        double[] y = Apply(function, width, x);
        double Ulps(int i) => y[i] == 0 && truth(x[i]) == 0 ? 0
            : (double)Math.Abs(Exactly(y[i]) - truth(x[i])) / Math.ScaleB(1, Math.ILogB(y[i]) - 52);
        Assert.InRange(Enumerable.Range(0, x.Length).Max(Ulps), 0.4, 2);
    }

    private static decimal Wave(decimal angle, int firstPower)
    {
        decimal term = firstPower == 0 ? 1 : angle, sum = 0;
        for (int n = firstPower; n < 26; n += 2)
        {
            sum += term;
            term *= -angle * angle / ((n + 1) * (n + 2));
        }

        return sum;
    }

    /// <summary>The cast to decimal keeps only 15 digits.</summary>
    private static decimal Exactly(double x) =>
        decimal.Parse(Any.Text($"{x:e27}"), NumberStyles.Float, CultureInfo.InvariantCulture);

    private static IEnumerable<double> Draw(Func<Random, double> value)
    {
        Random random = new(1);
        return Enumerable.Range(0, Points).Select(_ => value(random));
    }

    private static double[] Apply(Function function, Backend width, double[] x)
    {
        double[] y = [.. x];
        width.Run(new Map(function, y));
        return y;
    }

    private readonly struct Mirror : IKernel
    {
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            V lanes = VectorMath.LaneNumbers<V>();
            V[] picked = [V.Permute(lanes * 0.1, VectorMath.PicksOf(V.Floor((V)(V.Count - 0.25) - lanes)))];
            IEnumerable<int> mirrored = Enumerable.Range(0, V.Count).Reverse();
            if (V.IsSingle)
            {
                Assert.Equal(mirrored.Select(lane => lane * 0.1f), MemoryMarshal.Cast<V, float>(picked).ToArray());
            }
            else
            {
                Assert.Equal(mirrored.Select(lane => lane * 0.1), MemoryMarshal.Cast<V, double>(picked).ToArray());
            }
        }
    }

    private readonly struct SignsAndMagnitudes : IKernel
    {
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            for (int negatives = 0; negatives <= V.Count; negatives++)
            {
                V x = VectorMath.LaneNumbers<V>() - (negatives - 0.5);
                Assert.Equal((1u << negatives) - 1, V.Signs(x));

                V[] smaller = [V.MinAbs(2.0, x)];
                double At(int lane) =>
                    V.IsSingle ? MemoryMarshal.Cast<V, float>(smaller)[lane] : MemoryMarshal.Cast<V, double>(smaller)[lane];
                IEnumerable<int> lanes = Enumerable.Range(0, V.Count);
                Assert.Equal(lanes.Select(lane => Math.Min(2, Math.Abs(lane - negatives + 0.5))), lanes.Select(At));
            }
        }
    }

    private readonly struct Map(Function function, double[] values) : IKernel
    {
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            foreach (ref V x in MemoryMarshal.Cast<double, V>(values.AsSpan()))
            {
                VectorMath.SinCosQuarterTurns(x, out V sin, out V cos);
                x = function switch
                {
                    Function.Log => VectorMath.Log(x),
                    Function.Exp => VectorMath.Exp(x),
                    Function.Sin => sin,
                    Function.AtLeastOne => V.AtLeast(x, 1.0),
                    Function.AtMostTwo => V.AtMost(x, 2.0),
                    _ => cos,
                };
            }
        }
    }
}

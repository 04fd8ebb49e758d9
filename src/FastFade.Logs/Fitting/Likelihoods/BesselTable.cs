using FastFade.Core.Special;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>
/// A modified Bessel function of one order, by cubic interpolation in u = x / (x + c). Its asymptotic growth is divided out
/// first, which leaves a smooth function from u = 0 to 1.
/// </summary>
internal sealed class BesselTable
{
    /// <summary>The table then takes 8 KB, and its cubics are good to about twelve digits.</summary>
    private const int Intervals = 1024;

    private readonly double[] values = new double[Intervals + 1];
    private readonly double order, knee;

    private BesselTable(double order, Func<double, double> stored)
    {
        this.order = order;
        knee = order + 2;
        for (int n = 0; n < Intervals; n++)
        {
            double x = knee * n / (Intervals - n);
            values[n] = stored(Bessel.LogReduced(order, x) + ((order + 0.5) * Math.Log(x + knee)));
        }

        values[Intervals] = stored(-0.5 * Math.Log(2 * Math.PI));
    }

    /// <summary>The table for <see cref="ScaledI0"/>.</summary>
    public static BesselTable OfI0 { get; } = new(0, Math.Exp);

    /// <summary>The table for <see cref="LogReduced"/>.</summary>
    public static BesselTable OfLogarithm(double order) => new(order, logarithm => logarithm);

    /// <inheritdoc cref="Bessel.LogReduced"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogReduced(double x) => Read(x) - ((order + 0.5) * Math.Log(x + knee));

    /// <summary>e^(−x) I0(x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ScaledI0(double x) => Read(x) / Math.Sqrt(x + knee);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Read(double x)
    {
        double place = Intervals * x / (x + knee);
        int node = Math.Clamp(double.ConvertToIntegerNative<int>(place), 1, Intervals - 2);
        double t = place - node;
        double a = values[node - 1];
        double b = values[node];
        double c = values[node + 1];
        double d = values[node + 2];
        return b + (t * (c - b + ((t - 1) * ((0.5 * (a - b - b + c)) + ((t + 1) * (1.0 / 6) * (d - a + (3 * (b - c))))))));
    }
}

using FastFade.Core.Special;
using FastFade.Simd.Matrices;

namespace FastFade.Simd.Streams;

/// <summary>A delay by any part of a sample, as weights on four points of the signal at four times its rate.</summary>
/// <remarks>
/// One long filter gives those points, and all taps share it. At that rate a short filter is enough for each tap. Both are the
/// best linear weights for a signal across 80% of the band, with most power at its edges. Such weights are near the minimax ones.
/// </remarks>
/// <param name="FirstPoint">The time of the first of the four, in quarters of a sample after the newest sample.</param>
/// <param name="Weights">Their weights.</param>
internal sealed record FractionalDelay(int FirstPoint, float[] Weights)
{
    /// <summary>The points in each sample's time.</summary>
    public const int Phases = 4;

    /// <summary>The samples that give the points between the middle two of them. Two fewer would cost 6 dB.</summary>
    public const int LongTaps = 20;

    /// <summary>The samples by which the output is late: what that filter must see ahead.</summary>
    public const int Latency = LongTaps / 2;

    /// <summary>The edge of the band, in cycles for each sample.</summary>
    private const double Edge = 0.4;

    /// <summary>It keeps the weights' equations from being singular, and is far below a float's rounding.</summary>
    private const double Ridge = 1e-13;

    /// <summary>The filter for a delay in samples, to which it adds the <see cref="Latency"/>.</summary>
    public static FractionalDelay Of(double delay)
    {
        double wanted = -Phases * (delay + Latency);
        int first = (int)Math.Floor(wanted) - 1;
        return new(first, BestWeights([.. Enumerable.Range(first, Phases).Select(point => (point - wanted) / Phases)]));
    }

    /// <summary>
    /// The long filter's weights, from the oldest sample on, for a point some quarters past its last early one.
    /// </summary>
    public static float[] OfPhase(int phase) =>
        BestWeights([.. Enumerable.Range(1 - Latency, LongTaps).Select(sample => sample - ((double)phase / Phases))]);

    /// <summary>The weights that give the signal at time 0 from its values at some times.</summary>
    private static float[] BestWeights(double[] places)
    {
        static double Correlation(double lag) => Portable.BesselJ0Turns(Edge * Math.Abs(lag));
        double Entry(int row, int column) => Correlation(places[row] - places[column]) + (row == column ? Ridge : 0);
        Cholesky covariance = new(places.Length, Entry, Ridge);
        return Array.ConvertAll(covariance.Solve(Array.ConvertAll(places, Correlation)), weight => (float)weight);
    }
}

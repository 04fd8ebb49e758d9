using FastFade.Core.Special;
using FastFade.Simd.Matrices;

namespace FastFade.Simd.Streams;

/// <summary>A delay by any part of a sample, as weights on three points of the signal at three times its rate.</summary>
/// <remarks>
/// One long filter gives those points, at 1/6, 1/2 and 5/6 of each sample's time, and all taps share it. Three points alone would
/// droop towards the edges of the band, so the long filter raises those edges by as much. Both filters are least-squares fits
/// across 80% of the band, with most weight at its edges. Such fits are near the minimax ones.
/// </remarks>
/// <param name="Early">The first of the three points.</param>
/// <param name="Middle">The one that is nearest to the delay.</param>
/// <param name="Late">The last.</param>
/// <param name="Scale">The middle point's weight. The tap's gain takes it, which saves a product for each sample.</param>
internal sealed record FractionalDelay(
    FractionalDelay.Point Early, FractionalDelay.Point Middle, FractionalDelay.Point Late, double Scale)
{
    /// <summary>The points in each sample's time.</summary>
    public const int Phases = 3;

    /// <summary>The samples that give the points between the middle two of them. Two fewer would cost 3 dB or more.</summary>
    public const int LongTaps = 20;

    /// <summary>The samples by which the output is late: what that filter must see ahead.</summary>
    public const int Latency = LongTaps / 2;

    /// <summary>The edge of the band, in cycles for each sample.</summary>
    private const double Edge = 0.4;

    /// <summary>It keeps the weights' equations from being singular, and is far below a float's rounding.</summary>
    private const double Ridge = 1e-13;

    /// <summary>A delay this near to a whole number of samples is taken as that number, with an error below −72 dB.</summary>
    private const double WholeWithin = 1e-4;

    /// <summary>The frequencies of the fits. The long filter's responses are resolved by half as many.</summary>
    private const int Nodes = 32;

    /// <summary>The positive half of Chebyshev's nodes across the band.</summary>
    private static readonly double[] Frequencies =
        [.. Enumerable.Range(0, Nodes).Select(node => Edge * Portable.SinCosTurns((node + 0.5) / (4 * Nodes)).Cos)];

    /// <summary>Whether it takes the samples as they came, and so is exact across the whole band.</summary>
    public bool IsWhole => Middle.Row == 0;

    /// <summary>The filter for a delay in samples, to which it adds the <see cref="Latency"/>.</summary>
    public static FractionalDelay Of(double delay)
    {
        if (Math.Abs(delay - Math.Round(delay)) <= WholeWithin)
        {
            Point unused = new(Row: 0, Back: (int)Math.Round(delay) + Latency, Weight: 0);
            return new(unused, unused with { Weight = 1 }, unused, Scale: 1);
        }

        // The points are counted from the first one after the newest sample.
        double wanted = -(delay + Latency);
        int nearest = (int)Math.Floor(Phases * wanted);
        double[] places = [.. Enumerable.Range(nearest - 1, 3).Select(point => TimeOf(point) - wanted)];
        double[] weights = BestWeights(places, gainOfInputs: Emphasis, gainOfOutput: _ => 1);
        Point PointAt(int index)
        {
            int point = nearest - 1 + index;
            int sample = (int)Math.Floor(TimeOf(point));
            int phase = point - (Phases * sample);
            return new(Row: 1 + phase, Back: -(sample + Latency), (float)(weights[index] / weights[1]));
        }

        return new(PointAt(0), PointAt(1), PointAt(2), Scale: weights[1]);
    }

    /// <summary>The long filter's weights, from the oldest sample on, for one of the points past its last early sample.</summary>
    public static double[] OfPhase(int phase)
    {
        double[] places = [.. Enumerable.Range(1 - Latency, LongTaps).Select(sample => sample - TimeOf(phase))];
        return BestWeights(places, gainOfInputs: _ => 1, gainOfOutput: Emphasis);
    }

    private static double TimeOf(int point) => (point + 0.5) / Phases;

    /// <summary>
    /// The long filter's gain at a frequency. A search for the least worst error over all delays gave its two coefficients, and
    /// that error is −57.8 dB.
    /// </summary>
    private static double Emphasis(double frequency)
    {
        double square = frequency * frequency;
        return 1 + (0.58 * square) + (0.35 * square * square);
    }

    /// <summary>The weights that give the signal at time 0 from its values at some times, where each side is filtered.</summary>
    private static double[] BestWeights(double[] places, Func<double, double> gainOfInputs, Func<double, double> gainOfOutput)
    {
        double Correlation(double lag, Func<double, double> otherGain) => Frequencies.Average(
            frequency => gainOfInputs(frequency) * otherGain(frequency) * Portable.SinCosTurns(frequency * lag).Cos);
        double Entry(int row, int column) =>
            Correlation(places[row] - places[column], gainOfInputs) + (row == column ? Ridge : 0);
        Cholesky covariance = new(places.Length, Entry, Ridge);
        return covariance.Solve(Array.ConvertAll(places, place => Correlation(place, gainOfOutput)));
    }

    /// <summary>A value of a <see cref="SignalHistory"/>.</summary>
    /// <param name="Row">0 for the samples themselves, and from 1 on the long filter's phases.</param>
    /// <param name="Back">How many samples before the newest it is stored.</param>
    /// <param name="Weight">Its weight over that of the middle point.</param>
    public readonly record struct Point(int Row, int Back, float Weight);
}

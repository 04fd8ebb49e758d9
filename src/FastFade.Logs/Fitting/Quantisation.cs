using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting;

/// <summary>The grid that a logger rounded its levels to, as with RSSI in whole dB, and what that does to a fit.</summary>
internal sealed class Quantisation(Recording trace, double step)
{
    /// <summary>The share of the squared change that rounding may make up. The rate is too high by about as much.</summary>
    private const double Tolerable = 0.05;

    /// <summary>A change lies on the grid within this share of a step, which allows for levels printed to few digits.</summary>
    private const double GridTolerance = 0.01;

    /// <summary>
    /// With more two-step changes than this per one-step change, rounding cannot explain many repeated readings.
    /// </summary>
    private const double MaxDoubleSteps = 0.3;

    /// <summary>The grid's spacing, in the trace's unit.</summary>
    public double Step => step;

    public bool Matters => Share(lag: 1) > Tolerable;

    /// <summary>Null where the levels lie on no grid, or where they repeat more often than rounding explains.</summary>
    public static Quantisation? Of(Recording trace, int repeats)
    {
        if (trace.HasPhase || repeats == 0)
        {
            return null;
        }

        IEnumerable<double> changes = Enumerable.Range(1, trace.Count - 1)
            .Where(n => trace.First[n] != trace.First[n - 1]).Select(n => Math.Abs(trace.Level(n) - trace.Level(n - 1)));
        double step = changes.Min();
        int ones = 0, twos = 0;
        foreach (double change in changes)
        {
            double steps = Math.Round(change / step);
            if (!(Math.Abs((change / step) - steps) < GridTolerance))
            {
                return null;
            }

            ones += steps == 1 ? 1 : 0;
            twos += steps == 2 ? 1 : 0;
        }

        // Where rounding makes most readings repeat, nearly all the others move by one step. A held reading jumps.
        return repeats <= ones || twos < MaxDoubleSteps * ones ? new(trace, step) : null;
    }

    /// <summary>The least power of two such that keeping one sample in so many makes rounding tolerable, if any does.</summary>
    public int? Thinning()
    {
        for (int lag = 2; lag <= trace.Count / Recording.MinSamples; lag *= 2)
        {
            if (Share(lag) <= Tolerable)
            {
                return lag;
            }
        }

        return null;
    }

    /// <summary>Rounding's share of the envelope's squared change across some samples. Each end adds step²/12.</summary>
    private double Share(int lag)
    {
        ReadOnlySpan<double> envelopes = trace.First;
        double rounding = 0, all = 0;
        for (int n = lag; n < envelopes.Length; n++)
        {
            double change = envelopes[n] - envelopes[n - lag];
            double spacing = trace.Unit switch
            {
                LevelUnit.Db => envelopes[n] * Step * Math.Log(10) / 20,
                LevelUnit.Power => Math.Sqrt(trace.Power(n) + Step) - envelopes[n],
                _ => Step,
            };
            rounding += spacing * spacing / 6;
            all += change * change;
        }

        return rounding / all;
    }
}

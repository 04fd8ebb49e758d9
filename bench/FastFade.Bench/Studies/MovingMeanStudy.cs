using FastFade.Bench.Common;

namespace FastFade.Bench.Studies;

/// <summary>
/// How often the 95% intervals hold the exact value: of the sampler for a moving local mean alone, and of subset simulation on a
/// host's equation.
/// </summary>
internal static class MovingMeanStudy
{
    private const int Seeds = 200;

    /// <summary>Its level in dB is its score, and its correlation time is 1.</summary>
    private static readonly Channel Shadowed = Channel.Steady(meanPower: 1).WithShadowing(sigmaDb: 1).WithShadowingTime(1);

    public static void Run()
    {
        Markdown.Header(
            "question", "exact value", "mean relative error", "runs that converged", "of those, intervals that hold it");
        foreach (double fadeTime in (double[])[0.2, 1.5, 3, 6])
        {
            FadeStatistics Fades(FadeOptions options) =>
                FadeTime.Fades(Shadowed, Threshold.FromDb(-3.5), samplePeriod: 0.05, options with { At = [fadeTime] });
            Row(
                $"fades longer than {fadeTime}·T",
                Fades(new()).Rows[0].Rate.Value,
                seed => Fades(new() { Method = FadeMethod.GaussianTilt, Seed = seed, Paths = 200_000 }),
                found => found.Rows[0].Rate);
        }

        OfEquation();
    }

    /// <summary>Euler's steps of this equation are exactly those of a channel with a slightly shorter correlation time.</summary>
    private static void OfEquation()
    {
        const double Step = 0.1, Level = -6, FadeTimeAsked = 0.15, Decay = 1 - Step;
        const int Samples = 8;
        Equation equation = new(
            dimensions: 1,
            drift: (_, state, drift) =>
            {
                for (int path = 0; path < state.Length; path++)
                {
                    drift[path] = -state[path];
                }
            },
            diffusion: (_, _, diffusion) => diffusion.Fill(Math.Sqrt((1 - (Decay * Decay)) / Step)));
        EquationProblem problem =
            new(equation, start: [0], Samples * Step, Samples) { StartSpread = (_, normals, spread) => normals.CopyTo(spread) };
        FadeProblem alike =
            new(Shadowed.WithShadowingTime(-Step / Math.Log(Decay)), Threshold.FromDb(Level), Samples * Step, Samples);
        DistributionOptions options = new() { Method = DistributionMethod.Subset, At = [FadeTimeAsked], Paths = 2_000_000 };
        Row(
            "an equation, from a random start",
            FadeTime.Distribution(alike).Exceeding(FadeTimeAsked).Value,
            seed => FadeTime.OfEquation(problem, Level, options with { Seed = seed }),
            found => found.Exceeding(FadeTimeAsked));
    }

    private static void Row<T>(string question, double truth, Func<ulong, T> run, Func<T, Estimate> estimateOf)
        where T : Computation
    {
        T[] all = [.. Enumerable.Range(1, Seeds).Select(seed => run((ulong)seed))];
        Estimate[] trusted = [.. all.Where(each => each.Converged).Select(estimateOf)];
        Markdown.Row(
            $"{question}",
            $"{truth:0.0e0}",
            $"{all.Average(each => estimateOf(each).RelativeError):0.0%}",
            $"{trusted.Length} of {Seeds}",
            $"{trusted.Count(each => each.Lower <= truth && truth <= each.Upper)}");
    }
}

namespace FastFade;

/// <summary>
/// Finds the threshold of a probability by secant steps, which a bracket keeps safe. It works on the log-odds against log γ,
/// which is nearly a line for deep thresholds. Monte Carlo keeps its seed throughout, so its curve only rises too.
/// </summary>
internal sealed class MarginSearch(FadeProblem problem, double fadeTime, double probability, ProgressMeter meter)
{
    private const int MostRuns = 100;

    /// <summary>The paths on the rarer side with which Monte Carlo can place the target at all, and can place it well.</summary>
    private const double LeastHits = 10, AmpleHits = 400;

    /// <summary>How many times its usual work the exact method may do by default, where Monte Carlo would be blind.</summary>
    private const double Patience = 20;

    /// <summary>How far log γ may go from that of the RMS envelope: about 350 dB.</summary>
    private const double Reach = 40;

    private readonly EnvelopeLaw law = problem.Channel.LawAt(problem.Horizon, problem.Start);
    private int runs;
    private long paths;

    private double Rarity => Math.Min(probability, 1 - probability);

    public Margin Run(DistributionOptions given)
    {
        Require.InRange(probability, 1e-290, 1 - 1e-6, "The probability");
        Require.That(given.At is null, nameof(given.At), "A margin has one fade time, which is not among its options.");
        Require.That(
            Require.NonNegative(fadeTime, "A fade time") < problem.Horizon
                && (problem.Steps is not { } steps || problem.SamplesToExceed(fadeTime) <= steps),
            nameof(fadeTime),
            "No fade time exceeds the horizon. Give one below it.");
        Require.That(law.PowerVariance > 0, "beta1", "A channel with no noise has no probabilities to meet.");

        double first = FirstGuess();
        DistributionOptions options = Settle(given with { At = [fadeTime] }, first);
        var (best, slope) = Search(options, first);
        bool isMet = best.Gap <= 4 * best.Tolerance;
        bool hasPaths = options.Paths is null || !(best.Chance.RelativeError > 1.02 * given.RelativeError);
        double error = isMet ? (best.Noise + Math.Abs(best.Miss)) / slope : 0, threshold = best.Result.Problem.Threshold;
        double spread = Math.Exp(Gaussian.Quantile975 * error), power = problem.Channel.MeanPower;
        return new(options, best.Result)
        {
            Threshold = new(threshold, threshold * error, threshold / spread, threshold * spread),
            ThresholdDb = power is > 0 and < double.PositiveInfinity
                ? Estimate.Around(20 * Math.Log10(threshold / Math.Sqrt(power)), 20 / Math.Log(10) * error)
                : null,
            Paths = paths,
            Converged = isMet && hasPaths && best.Result.Converged,
            IsApproximate = best.Result.IsApproximate,
            Warnings =
            [
                .. isMet ? best.Result.Warnings : [],
                .. Cautions.OutOfPaths(hasPaths, given, best.Result.Paths),
                .. Cautions.When(
                    !isMet,
                    $"No threshold gives this probability: the one shown gives {Require.Show(best.Chance.Value, 4)}. The "
                    + "probability jumps where the threshold passes a fixed start, and the search ends 350 dB from the RMS."),
            ],
        };
    }

    private static double LogOdds(double p) => Math.Log(p) - Elementary.Log1P(-p);

    /// <summary>The envelope that lies <paramref name="x"/> above the RMS in its logarithm.</summary>
    private double Level(double x) => Math.Clamp(Math.Sqrt(law.MeanPower) * Math.Exp(x), Require.Smallest, Require.Largest);

    private FadeProblem At(double x) =>
        new(problem.Channel, Threshold.FromEnvelope(Level(x)), problem.Horizon, problem.Steps, problem.Start);

    /// <summary>The level that one sample in ten lies below.</summary>
    private double FirstGuess()
    {
        double low = -Reach, high = 0;
        while (high - low > 1e-9)
        {
            double middle = (low + high) / 2;
            (low, high) = law.Outage(Level(middle)) < 0.1 ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Fixes the method and its paths, since the search needs the same curve at every step.</summary>
    private DistributionOptions Settle(DistributionOptions options, double x)
    {
        Require.That(options.Method != DistributionMethod.Chaos, nameof(options.Method), "A margin takes exact, kbe or mc.");
        if (problem.Steps is null || options.Method is DistributionMethod.Exact or DistributionMethod.BackwardEquation)
        {
            return options;
        }

        double wanted = Math.Max(AmpleHits / Rarity, (1 - probability) / probability / Math.Pow(options.RelativeError ?? 0, 2));
        long count = (long)Math.Min(options.PathBudget(problem), Math.Ceiling(wanted));
        if (options is { Method: DistributionMethod.Auto, Precision: Precision.Double }
            && new ExactRun(At(x), options, count * Rarity < AmpleHits ? Patience : 1).Obstacle is null)
        {
            return options with { Method = DistributionMethod.Exact, Paths = null };
        }

        Require.That(
            count * Rarity >= LeastHits,
            nameof(options.Paths),
            $"Monte Carlo cannot see this probability in {count} paths. Give {Require.Show(AmpleHits / Rarity, 2)} of them, "
            + "or name the exact method, which may be slow here.");
        return options with { Method = DistributionMethod.MonteCarlo, Paths = count, RelativeError = null };
    }

    /// <summary>The point that is on the target, or else the highest below it, and the slope of the curve there.</summary>
    private (Point Best, double Slope) Search(DistributionOptions options, double first)
    {
        // A strong line of sight has a narrow law, and so a steep curve.
        double stride = Math.Min(1, Math.Sqrt(law.PowerVariance) / law.MeanPower), slope = 4 / stride;
        double low = -Reach, high = Reach;
        Point point = Measure(options, first);
        Point? below = null;
        while (point.Gap > point.Tolerance && high - low > 1e-13 && runs < MostRuns)
        {
            (low, high, below) = point.Miss < 0 ? (point.X, high, point) : (low, point.X, below);
            double x = point.X - Math.Clamp(point.Miss / slope, -stride, stride);
            Point next = Measure(options, x > low && x < high ? x : (low + high) / 2);
            double rise = next.Miss - point.Miss;
            slope = Math.Abs(rise) > 4 * (point.Noise + next.Noise) && rise / (next.X - point.X) is > 0 and < 1e300 and var secant
                ? secant
                : next.Miss * point.Miss > 0 ? slope / 2 : slope * 2;
            (point, stride) = (next, next.Miss * point.Miss > 0 && point.Miss < 0 ? stride : 2 * stride);
        }

        if (point.Gap > 4 * point.Tolerance)
        {
            return (below ?? point, slope);
        }

        // The last steps were too short to show the slope above the noise.
        Point aside =
            Measure(options, point.X + (Math.CopySign(Math.Clamp(8 * point.Noise, 0.05, 1), 0.5 - probability) / slope));
        return (point, (aside.Miss - point.Miss) / (aside.X - point.X) is > 0 and < 1e300 and var local ? local : slope);
    }

    private Point Measure(DistributionOptions options, double x)
    {
        // The number of runs is not known, so each gets a sixth of what is left.
        double left = Math.Pow(5.0 / 6, runs++);
        FadeTimeDistribution result = MethodChoice.Run(At(x), options, meter.Within(1 - left, left / 6));
        paths += result.Paths;
        return new(x, result, result.Exceeding(fadeTime), probability);
    }

    private sealed record Point(double X, FadeTimeDistribution Result, Estimate Chance, double Target)
    {
        public double Gap => Math.Abs(Chance.Value - Target);

        /// <summary>A gap that is small beside the method's error, or that a whole number of paths cannot better.</summary>
        public double Tolerance =>
            Result.Paths > 0 ? Math.Max(0.05 * Chance.Error, 0.75 / Result.Paths) : Math.Min(Chance.Error, 0.01 * Target);

        /// <summary>The gap in log-odds, with its sign.</summary>
        public double Miss => LogOdds(Chance.Value) - LogOdds(Target);

        /// <summary>The method's error in log-odds.</summary>
        public double Noise => Chance.Error / (Chance.Value * (1 - Chance.Value));
    }
}

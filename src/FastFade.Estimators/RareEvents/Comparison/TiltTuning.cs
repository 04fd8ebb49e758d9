using FastFade.Core.Laws;
using FastFade.Estimators.RareEvents.Controls;
using FastFade.Estimators.RareEvents.Events;

namespace FastFade.Estimators.RareEvents.Comparison;

/// <summary>Three ways to choose a <see cref="LinearTilt"/> from pilot paths.</summary>
/// <param name="rare">The event.</param>
/// <param name="budget">The most pilot paths to spend.</param>
/// <param name="cancellation">Stops the pilots.</param>
internal sealed class TiltTuning(RareEvent rare, int budget, CancellationToken cancellation)
{
    /// <summary>These bisections find a pull to about 1%, from a range of four decades.</summary>
    private const int Bisections = 10;

    /// <summary>
    /// The pulls between which a fixed tilt is sought: one too weak to have an effect within the window, and one so strong that
    /// each step ends near 0.
    /// </summary>
    private const double WeakestPullInHorizons = 0.1, StrongestPullInSteps = 3;

    /// <summary>The share of a fixed tilt's paths that should reach the event. More would mean too strong a pull.</summary>
    private const double ReachingShare = 0.25;

    /// <summary>Round n of the descent moves by first / (1 + n)^exponent: a Robbins–Monro schedule.</summary>
    private const double FirstStep = 0.5, StepExponent = 0.7;

    /// <summary>The steps of that many rounds add up to about 3, which leaves little of the first tilt.</summary>
    private const int DescentRounds = 24;

    /// <summary>Each level gains about a decade. The rounds at the event itself only settle the fit, by half steps.</summary>
    private const int MaxLevels = 16, FinalLevels = 3;

    /// <summary>The exponent of uneven weights is multiplied by this, until they are even enough.</summary>
    private const double Flattening = 0.8;

    /// <summary>A deviation keeps a part of its old value at every step, so that a few paths cannot collapse it.</summary>
    private const double LongestDeviationStep = 0.7;

    /// <summary>The share of paths that passes each level of the cross-entropy method.</summary>
    private const double EliteShare = 0.1;

    /// <summary>Weights are flattened until a fit rests on this many paths, or on half of those that it has.</summary>
    private const double MinEffective = 20;

    private readonly PilotRuns pilot = new(rare, cancellation);

    public long Paths => pilot.Paths;

    /// <summary>The classical choice: the pull under which a quarter of the paths reach the event.</summary>
    public LinearTilt Fixed()
    {
        int paths = Math.Min(WeightedPaths.BatchPaths, budget / (2 * Bisections));
        double weak = WeakestPullInHorizons / rare.Problem.Horizon;
        double strong = StrongestPullInSteps / rare.Problem.SamplePeriod;
        for (int round = 0; round < Bisections && paths > 0; round++)
        {
            double pull = Math.Sqrt(weak * strong);
            int reached = pilot.Run(LinearTilt.Pulling(rare, pull), paths).Count(trial => trial.Faded >= rare.Count);
            if (reached >= ReachingShare * paths)
            {
                strong = pull;
            }
            else
            {
                weak = pull;
            }
        }

        return LinearTilt.Pulling(rare, weak);
    }

    /// <summary>
    /// Robbins–Monro on the logarithm of the second moment, from the fixed tilt. Scaled by the Fisher information, its
    /// gradient points to the fit under squared weights.
    /// </summary>
    public LinearTilt Descend()
    {
        LinearTilt tilt = Fixed();
        int paths = (int)(budget - Paths) / DescentRounds;
        for (int round = 0; round < DescentRounds; round++)
        {
            double step = FirstStep / Math.Pow(1 + round, StepExponent);
            tilt = Towards(tilt, pilot.Run(tilt, paths), rare.Count, power: 2, step);
        }

        return tilt;
    }

    /// <summary>The cross-entropy method. It starts untilted, and each round fits the paths above a rising level.</summary>
    public LinearTilt CrossEntropy()
    {
        var tilt = LinearTilt.Pulling(rare, 0);
        int paths = budget / MaxLevels;
        for (int round = 0, finals = 0; round < MaxLevels && finals < FinalLevels && paths > 0; round++)
        {
            PilotRuns.Trial[] trials = pilot.Run(tilt, paths);
            int[] counts = [.. trials.Select(trial => trial.Faded).OrderDescending()];
            int level = Math.Min(rare.Count, counts[(int)(EliteShare * paths)]);

            // Where most paths tie, as at no fades at all, the level moves past them. With none past, the pull grows.
            level += level < rare.Count && level == counts[^1] ? 1 : 0;
            tilt = counts[0] >= level
                ? Towards(tilt, trials, level, power: 1, step: finals == 0 ? 1 : 0.5)
                : LinearTilt.Pulling(rare, Math.Pow(2, round) / rare.Problem.Horizon);
            finals += level == rare.Count ? 1 : 0;
        }

        return tilt;
    }

    private static double[] Weights(PilotRuns.Trial[] elite, double power)
    {
        double top = elite.Max(trial => trial.LogWeight);
        for (; ; power *= Flattening)
        {
            double[] weights = Array.ConvertAll(elite, trial => Math.Exp(power * (trial.LogWeight - top)));
            double sum = weights.Sum();
            if (sum * sum / weights.Sum(weight => weight * weight) >= Math.Min(MinEffective, elite.Length / 2.0))
            {
                return Array.ConvertAll(weights, weight => weight / sum);
            }
        }
    }

    /// <summary>
    /// Moves a tilt part of the way to the one that best fits the paths at a level, under a power of their weights.
    /// </summary>
    private LinearTilt Towards(LinearTilt tilt, PilotRuns.Trial[] trials, int level, double power, double step)
    {
        PilotRuns.Trial[] elite = Array.FindAll(trials, trial => trial.Faded >= level);
        if (elite.Length == 0)
        {
            return tilt;
        }

        double[] weights = Weights(elite, power);
        LeastSquaresSums first = default, second = default;
        foreach (var (trial, weight) in elite.Zip(weights))
        {
            first.Add(trial.First, weight);
            second.Add(trial.Second, weight);
        }

        LinearTilt.Line Move(LinearTilt.Line from, LinearTilt.Line to, LinearStep response) => response.Deviation == 0
            ? from
            : new(
                double.Lerp(from.Constant, to.Constant, step),
                double.Lerp(from.Slope, to.Slope, step),
                double.Lerp(from.VarianceChange, to.VarianceChange, step));
        double Mean(Func<(double First, double Second), double> term) =>
            elite.Zip(weights, (trial, w) => w * term(trial.Entry)).Sum();
        (double, double) Refit((double Mean, double Deviation) from, double mean, double variance) =>
            (
                double.Lerp(from.Mean, mean, step),
                double.Lerp(from.Deviation, Math.Sqrt(Math.Max(variance, 0)), Math.Min(step, LongestDeviationStep)));

        EntryTilt? entry = tilt.Entry;
        if (entry is not null && rare.Stepper.EntryGammaShape is { } shape)
        {
            var both = Refit(entry.First, 0, Mean(noise => (noise.First * noise.First) + (2 * noise.Second)) / (1 + (2 * shape)));
            entry = new(both, both);
        }
        else if (entry is not null)
        {
            double mean1 = Mean(noise => noise.First);
            double mean2 = Mean(noise => noise.Second);
            entry = new(
                Refit(entry.First, mean1, Mean(noise => Math.Pow(noise.First - mean1, 2))),
                Refit(entry.Second, mean2, Mean(noise => Math.Pow(noise.Second - mean2, 2))));
        }

        var (stepI, stepQ) = rare.Stepper.Response;
        LinearTilt.Line across = second.Fit;
        if (rare.Stepper.GammaShape is { } gamma)
        {
            // A gamma variate can only be scaled.
            across = new(Constant: 0, Slope: 0, VarianceChange: second.Mean > 0 ? (second.Mean / gamma) - 1 : 0);
        }

        return new(rare, Move(tilt.First, first.Fit, stepI), Move(tilt.Second, across, stepQ), entry);
    }
}

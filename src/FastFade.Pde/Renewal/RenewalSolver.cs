using System.Numerics;
using FastFade.Core.Threading;
using FastFade.Pde.Discs;
using FastFade.Pde.Exact;

namespace FastFade.Pde.Renewal;

/// <summary>
/// The law of a fade time in a window of any length, with no sampling: from the channel's returns to its disc, at rising
/// resolutions until two agree. It is not thread-safe.
/// </summary>
internal sealed class RenewalSolver
{
    /// <summary>Step and range of −ln(error). A step is a factor of 20, and below the minimum error estimates fail.</summary>
    private const double NatsPerLevel = 3, MinNats = 8, MaxNats = 32;

    /// <summary>
    /// A fixed start evaluates the planar basis near one point, where its error does not average out. On random problems that
    /// error was up to PointwiseExcess times a level's target.
    /// </summary>
    /// <remarks>It also converges more slowly: it can be PointwiseFall times the change at the level before.</remarks>
    private const double PointwiseExcess = 40, PointwiseFall = 0.5;

    /// <summary>The inversion's share of the target error, and the smallest tolerance that it can reach.</summary>
    private const double ShareOfInversion = 0.1, MinTolerance = 1e-11;

    /// <summary>The inversion magnifies the errors of the transform's values about this many times.</summary>
    private const double Magnification = 300;

    /// <summary>The relative error of the outage. A long window raises it to the power of s·T.</summary>
    private const double OutageRounding = 1e-14;

    private readonly FadeProblem problem;
    private readonly DiscProblem disc;
    private readonly RenewalSettings settings;
    private readonly Dictionary<(int Index, bool IsOfAnyFade), RenewalLevel> levels = [];

    /// <summary>In continuous time, the shortest faded and clear times that were asked about.</summary>
    private readonly double shortestFade, shortestClear;

    /// <summary>Plans a solve, and allocates nothing large.</summary>
    /// <param name="problem">A Markov problem with noise, which has no <see cref="DiscProblem.UnsupportedReason"/>.</param>
    /// <param name="times">The fade times that will be asked about. Others may converge more slowly.</param>
    /// <param name="settings">What to compute, and how well.</param>
    public RenewalSolver(FadeProblem problem, IEnumerable<double> times, RenewalSettings settings)
    {
        this.problem = problem;
        this.settings = settings;
        disc = new(problem, settings.Scheme);
        double[] inside = [.. times.Where(time => time > 0 && time < problem.Horizon).DefaultIfEmpty(problem.Horizon / 2)];
        shortestFade = inside.Min();
        shortestClear = problem.Horizon - inside.Max();
    }

    private double Tolerance => Math.Max(MinTolerance, ShareOfInversion * settings.Target);

    /// <summary>The predicted multiply-adds of some fade times.</summary>
    public double Work(int fadeTimes) => Enumerable.Range(0, settings.IsScouting ? 1 : 2)
        .Select(index => LevelAt(index, isOfAnyFade: false))
        .Sum(level => level.Work + ((fadeTimes - 1) * level.InversionWork));

    /// <summary>P(Z &gt; w).</summary>
    public Estimate Exceeding(double fadeTime, ProgressMeter meter)
    {
        if (fadeTime >= problem.Horizon || (problem.Steps is not null && !problem.CanExceed(fadeTime)))
        {
            return Estimate.Certain(0);
        }

        double earliest = problem.Steps is null ? fadeTime : (problem.SamplesToExceed(fadeTime) - 1) * disc.Period;
        if (earliest == 0 && problem.StartsFaded == true)
        {
            return Estimate.Certain(1);
        }

        if (ChanceOfMissing(earliest) is var missing && missing < Tolerance)
        {
            return Estimate.Within(1, missing, 1);
        }

        bool isOfAnyFade = problem.Steps is null && earliest == 0;
        var (value, error) = Refine(level => Invert(level, earliest, meter.Cancellation), isOfAnyFade, meter);
        return double.IsFinite(value + error) ? Probability(value, error) : new(0, 1, 0, 1);
    }

    /// <summary>The variance of the total fade time, and its mean.</summary>
    public (Estimate Mean, Estimate Variance) Moments(ProgressMeter meter)
    {
        List<double> means = [];
        (double, double) Variance(RenewalLevel level)
        {
            DiscReturns returns = level.Returns(meter.Cancellation);
            var (mean, variance, error) = RenewalMoments.Of(returns, problem.Horizon, Tolerance, meter.Cancellation);
            means.Add(mean);
            return (variance, error);
        }

        var (variance, error) = Refine(Variance, isOfAnyFade: false, meter);
        double ofMean = Math.Abs(means[^1] - means[Math.Max(0, means.Count - 2)]) + (settings.Target * means[^1]);
        return (
            Estimate.Within(means[^1], ofMean, problem.Horizon),
            Estimate.Within(variance, error + ExactSolver.Smallest, problem.Horizon * problem.Horizon));
    }

    /// <summary>The long-run chance of some faded samples in a row, and of a clear one after them.</summary>
    public (Estimate Faded, Estimate Ending) Run(long samples, ProgressMeter meter)
    {
        double outage = disc.Outage;
        Estimate Of(Func<(double Faded, double Ending), double> part)
        {
            var (value, error) = Refine(level => (outage * part(level.Modes.Run(samples)), 0), isOfAnyFade: false, meter);
            return Probability(value, error);
        }

        return (Of(run => run.Faded), Of(run => run.Ending));
    }

    private static Estimate Probability(double value, double error)
    {
        double bound = Math.Clamp(error, ExactSolver.Smallest, 1);
        return value >= ExactSolver.Smallest ? Estimate.Within(value, Math.Min(1, error), 1) : new(0, bound, 0, bound);
    }

    /// <summary>Markov's bound on P(Z ≤ w), which settles the matter where the channel is nearly always faded.</summary>
    private double ChanceOfMissing(double earliest)
    {
        if (!disc.IsStationary)
        {
            return 1;
        }

        double clear = 1 - disc.Outage + OutageRounding;
        return settings.Quantity == FadeQuantity.Longest
            ? clear * (1 + (earliest / disc.Period))
            : clear * problem.Horizon / (problem.Horizon - earliest);
    }

    /// <summary>The coarser level's error stands for the finer one's. The floor covers two levels that agree by chance.</summary>
    private (double Value, double Error) Refine(
        Func<RenewalLevel, (double Value, double Error)> solve, bool isOfAnyFade, ProgressMeter meter)
    {
        var (coarse, ownBefore) = solve(LevelAt(0, isOfAnyFade));
        if (settings.IsScouting)
        {
            return (coarse, settings.Target * Math.Abs(coarse));
        }

        bool isPointwise = disc.Across is not null && !problem.Start.IsStationary;
        double excess = isPointwise ? PointwiseExcess : 1;
        double fall = isPointwise ? PointwiseFall : Math.Exp(-NatsPerLevel);
        double changeBefore = 0;
        for (int index = 1; ; index++)
        {
            // Each level takes about as long as all those before it, and few solves need more than three.
            meter.Cancellation.ThrowIfCancellationRequested();
            meter.Report(index / (index + 3.0));
            RenewalLevel level = LevelAt(index, isOfAnyFade);
            var (fine, own) = solve(level);
            double change = Math.Abs(fine - coarse);
            double floor = Math.Max(excess * Math.Exp(-level.Nats) * Math.Abs(fine), fall * changeBefore);
            double error = change + floor + own;
            bool isMet = error <= settings.Target * Math.Abs(fine) || Math.Abs(fine) + error < ExactSolver.Smallest;
            bool isAtBest = (change + floor < own && own > ownBefore / 2) || level.Nats + NatsPerLevel > MaxNats;
            double maxWork = error > settings.IfRough.Error * Math.Abs(fine) ? settings.IfRough.MaxWork : settings.MaxWork;
            if (isMet || isAtBest || LevelAt(index + 1, isOfAnyFade).Work > maxWork)
            {
                return (fine, error);
            }

            coarse = fine;
            ownBefore = own;
            changeBefore = double.IsFinite(change) ? change : 0;
        }
    }

    private (double Value, double Error) Invert(RenewalLevel level, double earliest, CancellationToken cancellation)
    {
        IPassageTransform passage = level.Passage(Tolerance / Magnification, cancellation);
        double time = problem.Horizon - disc.Period;
        SaddleSearch search = new(passage, earliest, time, disc.Period);
        double minLog = Math.Log(ExactSolver.Smallest);
        if (search.Find(Tolerance, minLog) is not { } line)
        {
            return (0, search.LogBound > minLog ? Math.Exp(search.LogBound) : 0);
        }

        // Summing the passage's density over time gives its distribution function.
        Complex LogTransform(Complex s) => passage.LogAt(s, earliest) + Complex.Log(LagRule.OfOne(s, disc.Period));
        var (scaled, error) = line.Invert(LogTransform, time, disc.Period, Tolerance, settings.Threads, cancellation);
        double scale = Math.Exp(line.LogScale);
        double rounding = (OutageRounding * line.Abscissa * time) + Tolerance;
        return (scale * scaled, scale * (error + (rounding * Math.Abs(scaled))));
    }

    private RenewalLevel LevelAt(int index, bool isOfAnyFade)
    {
        if (!levels.TryGetValue((index, isOfAnyFade), out RenewalLevel? level))
        {
            double first = Math.Clamp(-Math.Log(settings.Target), MinNats, MaxNats - (2 * NatsPerLevel));
            double nats = first + (index * NatsPerLevel);
            level = new(disc, DiscScales.Of(disc, isOfAnyFade ? 0 : shortestFade, shortestClear, nats), nats, settings);
            levels[(index, isOfAnyFade)] = level;
        }

        return level;
    }
}

using FastFade.Core.Checks;
using FastFade.Core.Special;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Samplers;
using FastFade.Estimators.RareEvents.Subsets;
using FastFade.Simd.Equations;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.Equations;

/// <summary>The chance of a rare stay of a host's equation below a level, by subset simulation on its normals.</summary>
/// <remarks>The search for the levels takes positive thresholds, and steps in their logarithm.</remarks>
internal sealed class EquationSubsets
{
    /// <summary>The normals of a window. A thread keeps 2,048 states of them, in 134 MB.</summary>
    public const double MaxNormals = 8192;

    private const int ChainLength = 64;

    /// <summary>The relative error at which a run stops, where neither an error nor the paths are given.</summary>
    private const double DefaultError = 0.03;

    /// <summary>A run to a given error may take this many default efforts.</summary>
    private const double EffortsToAnError = 30;

    /// <summary>A normal, with its share of a step and of a chain's move, costs about this many plain steps.</summary>
    private const double PlainStepsPerNormal = 1.5;

    /// <summary>The first level lies this many times as far above the wanted one as the highest signal of a few paths.</summary>
    private const double Headroom = 100;

    private readonly EquationProblem problem;
    private readonly DistributionOptions options;
    private readonly Func<double, double> levelOf;
    private readonly double target, highest;

    public EquationSubsets(EquationProblem problem, double level, DistributionOptions options)
    {
        this.problem = problem;
        this.options = options;
        double span = Headroom * Math.Max(HighestSignal() - level, double.Epsilon);

        // A positive level may be a power, whose rare values span decades. Any other is reached in even steps.
        levelOf = threshold => level > 0 || double.IsInfinity(threshold) ? threshold : level + (span * Portable.Log(threshold));
        target = level > 0 ? level : 1;
        highest = level > 0 ? level + span : Math.E;
    }

    /// <summary>The tally of the islands for at least some faded samples, all its paths, and any doubt about it.</summary>
    public (Estimate Probability, long Paths, string? Doubt) Estimate(int needed, ProgressMeter meter)
    {
        SubsetChains NewChains() =>
            new(NewPaths(), problem.Window.Samples, needed, options.Quantity, ChainLength, options.Backend);
        SubsetChains pilot = NewChains();
        ulong seedOfPilot = Seeds.Derive(options.Seed, SeedPurpose.SubsetPilot);
        SubsetLevels levels = new(pilot, target, highest, double.PositiveInfinity, seedOfPilot, meter.Cancellation);
        long islandPaths = levels.Stages.Count * pilot.States;

        WeightTally tally = new();
        Lock gate = new();
        var samplers = new SubsetSampler?[options.Threads];
        void SimulateUpTo(long goal, long expected)
        {
            long first = tally.Count;
            void Island(int worker, long job)
            {
                samplers[worker] ??= new(NewChains(), levels, Seeds.Derive(options.Seed, SeedPurpose.SubsetIslands));
                double logEstimate = samplers[worker]!.Descend(first + job, meter.Cancellation);
                lock (gate)
                {
                    tally.Add([logEstimate], islandPaths);
                    meter.Report((double)tally.Paths / expected);
                }
            }

            Workers.ForEach(((goal + islandPaths - 1) / islandPaths) - first, options.Threads, Island, meter.Cancellation);
        }

        // An error that cannot be trusted counts as one that needs twice the paths.
        double? wanted = options.HasDefaultEffort ? DefaultError : options.RelativeError;
        double ErrorSoFar() => Math.Max(tally.RelativeError, tally.Degeneracy() is null ? 0 : Math.Sqrt(2) * wanted!.Value);
        SequentialSampling.Run(Math.Max(1, Budget - levels.PilotPaths), wanted, SimulateUpTo, ErrorSoFar);

        string? ofEffort = tally.RelativeError > options.RelativeError
            ? $"The paths ran out before the relative error of {Require.Show(options.RelativeError.Value)} was reached"
            : null;
        Estimate probability = tally.Probability is { Value: > 0 } chance ? chance : new(0, 1, 0, 1);
        return (probability, tally.Paths + levels.PilotPaths, tally.Degeneracy() ?? ofEffort);
    }

    private long Budget => options.Paths ?? Work.PathsWithin(
        (options.RelativeError is null ? SequentialSampling.Reserve : EffortsToAnError) * Work.DefaultEffort,
        Work.OfSteps(PlainStepsPerNormal * MappedEquationPaths.NormalsOfPath(problem)));

    private MappedEquationPaths NewPaths() => new(problem, SubsetChains.Chains, options, threshold => levelOf(threshold));

    private double HighestSignal()
    {
        MappedEquationPaths paths = NewPaths();
        paths.Reset(Seeds.Derive(options.Seed, SeedPurpose.RarityPilot), firstPath: 0);
        double top = double.NegativeInfinity;
        for (int done = 0; done < problem.Window.Samples; done += paths.ChunkSamples)
        {
            AlignedBuffer signals = paths.NextLevels();
            int rows = Math.Min(paths.ChunkSamples, problem.Window.Samples - done);
            top = Math.Max(top, signals.Span[..(rows * paths.Paths)].ToArray().Max());
        }

        return top;
    }
}

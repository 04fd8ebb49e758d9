using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Wideband;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;
using FastFade.Simd.Processes;
using FastFade.Simd.Receivers;
using FastFade.Simd.Tallies;

namespace FastFade.Estimators.Simulation;

/// <summary>How a channel's paths are made: the set-up that threads share, and what makes each thread's workspace.</summary>
/// <remarks>
/// A Markov channel is stepped, with or without shadowing. So are the branches of a Nakagami channel whose 2m is not whole, which
/// are independent. Every other channel is a Gaussian link.
/// </remarks>
internal sealed class PathPlan
{
    /// <summary>A window's rank is twice its Doppler cycles, and about this many more.</summary>
    private const double ExtraRank = 14;

    /// <summary>A normal costs about half a plain step, and a plain step about this many multiply-adds of a product.</summary>
    private const double StepsPerNormal = 0.5, ProductsPerStep = 100;

    /// <summary>A knot of a long window costs about this many multiply-adds, with its polynomial.</summary>
    private const double ProductsPerKnot = 400;

    /// <summary>
    /// Beside its band's product, a gain costs about this many multiply-adds, and a subcarrier's level this many.
    /// </summary>
    private const double ProductsPerGain = 10, ProductsPerSubcarrier = 40, ProductsPerEesmSubcarrier = 120;

    /// <summary>A try costs about this many plain steps for each antenna, however narrow its band.</summary>
    private const double StepsPerAntenna = 1;

    /// <summary>A value that is read from a table lane by lane costs about this many plain steps.</summary>
    private const double StepsPerLookUp = 2;

    /// <summary>The latest sources of each channel's endless paths, which all its generators share.</summary>
    private static readonly ConditionalWeakTable<Channel, LinkSources> Endless = [];

    private readonly Channel channel;
    private readonly SimulationOptions options;
    private readonly Backend backend;

    /// <summary>The branches that are stepped, or 0 where none are.</summary>
    private readonly int steppedBranches;

    private readonly Stepper? stepper;
    private readonly long samples;

    /// <summary>What makes the score of a moving local mean, or null where there is none.</summary>
    private readonly LinkSources? scoreSources;

    /// <param name="window">The channel, the start and the sample period.</param>
    /// <param name="samples">The samples of a path, which may go on past that window.</param>
    /// <param name="options">The scheme, the precision and the back end.</param>
    /// <param name="keepsBranches">Whether each antenna's own gain is wanted, so that none may be merged.</param>
    /// <param name="cancellation">Stops the set-up.</param>
    public PathPlan(
        FadeProblem window, long samples, SimulationOptions options, bool keepsBranches, CancellationToken cancellation)
    {
        channel = window.Channel;
        this.options = options;
        backend = Backends.Resolve(options.Backend);
        if (UnsupportedReason(channel, options, keepsBranches) is { } reason)
        {
            throw Require.Refusal(reason.Argument, $"Simulation cannot take this: {reason.Cause}.");
        }

        this.samples = samples;
        scoreSources = ScorePaths.SourcesFor(channel.Link, window.SamplePeriod, samples, cancellation);
        steppedBranches = SteppedBranches(channel, keepsBranches);
        if (steppedBranches == 0)
        {
            Sources = samples == long.MaxValue
                ? EndlessSources(channel, window.SamplePeriod)
                : LinkSources.For(channel.Gaussian!, window.SamplePeriod, samples, cancellation);
            return;
        }

        Channel stepped = steppedBranches > 1 ? channel.Unshadowed.OneBranch : channel.Unshadowed;
        stepper = Steppers.For(stepped == channel ? window : window.WithChannel(stepped), options);
    }

    /// <summary>Null where the channel is stepped.</summary>
    public LinkSources? Sources { get; }

    /// <summary>The numbers in a trace's sample.</summary>
    public int SampleWidth => options.SampleWidth(channel);

    /// <summary>
    /// The paths of a Gaussian link's block. A wideband one has many processes, and fewer paths fill the cache.
    /// </summary>
    public int BlockPaths => channel.Wideband is null ? LinkBlock.UsualPaths : LinkBlock.UsualPaths / 2;

    /// <summary>The warning where the paths' correlation is only an approximation, or else none.</summary>
    public string[] Warnings =>
        [.. CommonWarnings.LongWindow(Sources?.First.CorrelationError ?? 0), .. CommonWarnings.MappedShape(channel)];

    /// <summary>Why a channel cannot be simulated with these options, or null where it can.</summary>
    public static UnsupportedReason? UnsupportedReason(Channel channel, SimulationOptions options, bool keepsBranches = false)
    {
        int stepped = SteppedBranches(channel, keepsBranches);
        if (stepped == 1 && channel.IsMarkov)
        {
            return null;
        }

        bool isSingle = options.Precision != Precision.Double;
        return Unsupported.When(isSingle, nameof(options.Precision), "it draws this channel in doubles only, so use double")
            ?? Unsupported.ChangedLaw(options)
            ?? (stepped == 0 ? Unsupported.NotGaussian(channel) : null);
    }

    public static double WorkPerPath(FadeProblem problem) => Work.OfPath(problem, PlainSteps(problem));

    /// <summary>About what one sample of one path costs, in plain steps.</summary>
    public static double PlainSteps(FadeProblem problem)
    {
        int stepped = SteppedBranches(problem.Channel, keepsBranches: false);
        return stepped > 0 && problem.Channel.Link.Motion is null ? stepped : PlainStepsFromNormals(problem);
    }

    /// <summary>The same for a window that is made as a function of its normals.</summary>
    public static double PlainStepsFromNormals(FadeProblem problem)
    {
        Channel channel = problem.Channel;
        double OfProcesses(GaussianLink each) => each.Processes * PlainStepsOfProcess(problem, each);
        double ofScore = channel.Link.Motion is { } motion ? OfProcesses(motion.Processes()) : 0;
        if (!channel.HasFastFading && ofScore > 0)
        {
            return ofScore;
        }

        int tables = channel.Link is { Motion: not null, Curve: not null } ? 1 : 0;
        if (channel.SteppedPowers is var (_, powers))
        {
            return (powers * 2 * StepsPerNormal) + ofScore + ((tables + powers) * StepsPerLookUp);
        }

        GaussianLink link = channel.Gaussian!;
        tables += link.Map is null ? 0 : link.Link.Branches;
        double ofLevel = link.Wideband is { } wideband ? PlainStepsOfLevel(wideband) : 0;
        return OfProcesses(link) + ofLevel + ofScore + (tables * StepsPerLookUp);
    }

    /// <summary>What a wideband message costs, once its processes are drawn.</summary>
    public static double PlainStepsOfLevel(WidebandLink link)
    {
        BandModes band = link.Band;
        double ofHop = link.Link.Tries.HopMhz is null ? 0 : 4.0 * band.Powers.Length * band.DrawnPowers.Length;
        double ofAntenna = (band.Subcarriers * ((2.0 * band.Powers.Length) + ProductsPerGain)) + ofHop;
        double ofMapping = link.Link.Mapping.Kind == Mapping.Eesm ? ProductsPerEesmSubcarrier : ProductsPerSubcarrier;
        double ofTry = link.AntennaModes * (StepsPerAntenna + PlainStepsOfProduct(ofAntenna));
        int outputs = link.Link.Combining == Combining.Selection ? link.Link.Branches : 1;
        int levels = outputs * (link.Link.Tries.Harq == Harq.Chase ? 1 : link.Link.Tries.Count);
        return (link.Link.Tries.Count * ofTry) + (levels * PlainStepsOfProduct(band.Subcarriers * ofMapping));
    }

    /// <summary>What some multiply-adds of a matrix product cost.</summary>
    public static double PlainStepsOfProduct(double products) => products / ProductsPerStep;

    /// <summary>One thread's workspace, with the filter in floats where that pays.</summary>
    public IBlockCounter NewCounter(FadeProblem problem) => FilterFor(problem) is { } filter && filter.Pays(problem)
        ? new FilteredCounter(problem, options.Seed, filter.NewPass(), filter.Bound, NewPlainCounter(problem))
        : NewPlainCounter(problem);

    /// <summary>The filter in floats, whether it pays or not. Null where there is none.</summary>
    public FloatFilter? FilterFor(FadeProblem problem) =>
        options.Precision == Precision.Double && backend != Backend.Scalar && steppedBranches <= 1 && scoreSources is null
            ? FloatFilter.For(problem.Samples, stepper, Sources, options.CountedQuantity, backend)
            : null;

    /// <summary>The workspace with no filter.</summary>
    public IBlockCounter NewPlainCounter(FadeProblem problem)
    {
        if (stepper is not null && channel.IsMarkov)
        {
            return new MarkovCounter(problem, options, stepper);
        }

        int paths = stepper is null || scoreSources is not null ? BlockPaths : FadeSampler.BlockSize;
        ILevelPaths levels = NewScores(paths) switch
        {
            null => NewLevels(paths, onlyCompares: true),
            var scores when !channel.HasFastFading => scores,
            var scores => new MovingMeanPaths(channel.Link, NewLevels(paths, onlyCompares: false), scores, samples, backend),
        };
        return new LinkCounter(problem, options, levels, backend);
    }

    /// <summary>What records the traces of some paths together.</summary>
    public TraceRecorder NewRecorder(int paths)
    {
        int padded = Backends.Padded(paths);
        LocalMeans? shadowing = LocalMeans.For(channel.Link, padded, backend);
        int width = options.SampleWidth(channel);
        ITraceChunks chunks = (Sources, stepper) switch
        {
            _ when !channel.HasFastFading => new ConstantChunks(channel.MeanPower, padded),
            ({ Link.Wideband: not null } sources, _) when width > 1 =>
                new SubcarrierChunks(new(sources, padded, backend), backend),
            ({ } sources, _) when width > 1 => new GainChunks(new(sources, padded, backend)),
            (_, IqStepper pair) when steppedBranches == 1 && !options.WritesLevels && paths == 1 =>
                new OnePathChunks(new(pair, backend)),
            (_, { } one) when steppedBranches == 1 && !options.WritesLevels =>
                new StateChunks(one, new(one.Shape, padded, backend), padded),
            _ => new PowerChunks(NewLevels(padded, onlyCompares: false)),
        };
        TraceShadowing? moving = NewScores(padded) is { } ofPaths ? new(channel.Link, ofPaths, width, backend) : null;
        return new(chunks, paths, width, shadowing, moving, options.Seed);
    }

    private static LinkSources EndlessSources(Channel channel, double period)
    {
        if (!Endless.TryGetValue(channel, out LinkSources? sources) || sources.Period != period)
        {
            sources = LinkSources.For(channel.Gaussian!, period, long.MaxValue, CancellationToken.None);
            Endless.AddOrUpdate(channel, sources);
        }

        return sources;
    }

    private static int SteppedBranches(Channel channel, bool keepsBranches)
    {
        bool mayMerge = !keepsBranches || channel.Link.Branches == 1;
        if (mayMerge && channel.Map is null && channel.Unshadowed.IsMarkov)
        {
            return 1;
        }

        return channel.Gaussian is null ? channel.Link.Branches : 0;
    }

    /// <summary>What one message of one process costs, with all its tries.</summary>
    private static double PlainStepsOfProcess(FadeProblem problem, GaussianLink link)
    {
        int tries = link.Link.Tries.Count;
        if (link.Link.Spectrum is null)
        {
            return tries * StepsPerNormal;
        }

        Spectrum spectrum = LinkSources.Drawn(link, problem.SamplePeriod, problem.Samples).Link.Spectrum!;
        double rank = Math.Min((double)tries * problem.Samples, (2 * spectrum.EdgeHz * problem.Horizon) + ExtraRank);
        double ofWindow = (StepsPerNormal * rank / problem.Samples) + (tries * rank / 2 / ProductsPerStep);

        // Tries lie unevenly, so they are never the knots themselves.
        double knots = LinkSources.KnotsPerSample(spectrum, problem.SamplePeriod);
        knots = tries == 1 ? Math.Min(1, knots) : knots;
        double ofStream = (knots * StepsPerNormal) + (((knots * ProductsPerKnot) + (tries * ExtraRank)) / ProductsPerStep);
        return LinkSources.FitsWindow(link, problem.Samples) ? ofWindow : ofStream;
    }

    private ScorePaths? NewScores(int paths) => scoreSources is null ? null : new(channel, scoreSources, paths, backend);

    /// <summary>The levels with any frozen shadowing, and with no moving one.</summary>
    private ILevelPaths NewLevels(int paths, bool onlyCompares)
    {
        if (stepper is not null)
        {
            return new LinkPaths(channel.Link, new MarkovBranches(stepper, steppedBranches, paths, backend), backend);
        }

        if (channel.Wideband is not null)
        {
            return new WidebandPaths(new(Sources!, paths, backend), backend, onlyCompares);
        }

        LinkBlock block = new(Sources!, paths, backend);
        return new LinkPaths(channel.Link, MappedBranches.Of(block, channel.Map, backend), backend);
    }
}

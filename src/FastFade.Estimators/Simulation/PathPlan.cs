using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;
using FastFade.Simd.Processes;
using FastFade.Simd.Receivers;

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

    private readonly Channel channel;
    private readonly SimulationOptions options;
    private readonly Backend backend;

    /// <summary>The branches that are stepped, or 0 where none are.</summary>
    private readonly int steppedBranches;

    private readonly Stepper? stepper;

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

        steppedBranches = SteppedBranches(channel, keepsBranches);
        if (steppedBranches == 0)
        {
            Sources = LinkSources.For(channel.Gaussian!, window.SamplePeriod, samples, cancellation);
            return;
        }

        Channel stepped = steppedBranches > 1 ? channel.Steady.OneBranch : channel.Steady;
        stepper = Steppers.For(stepped == channel ? window : window.WithChannel(stepped), options);
    }

    /// <summary>Null where the channel is stepped.</summary>
    public LinkSources? Sources { get; }

    public int Branches => channel.Link.Branches;

    /// <summary>The warning where the paths' correlation is only an approximation, or else none.</summary>
    public string[] Warnings => CommonWarnings.LongWindow(Sources?.First.CorrelationError ?? 0);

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
        return stepped > 0 ? stepped : PlainSteps(problem, problem.Channel.Gaussian!);
    }

    /// <summary>The same for a channel that is made of Gaussian processes.</summary>
    public static double PlainSteps(FadeProblem problem, GaussianLink link)
    {
        if (link.Link.Spectrum is null)
        {
            return link.Processes * StepsPerNormal;
        }

        Spectrum spectrum = LinkSources.Drawn(link, problem.SamplePeriod, problem.Samples).Link.Spectrum!;
        double rank = Math.Min(problem.Samples, (2 * spectrum.EdgeHz * problem.Horizon) + ExtraRank);
        double ofWindow = (StepsPerNormal * rank / problem.Samples) + (rank / 2 / ProductsPerStep);
        double knots = Math.Min(1, LinkSources.KnotsPerSample(spectrum, problem.SamplePeriod));
        double ofStream = (knots * StepsPerNormal) + (((knots * ProductsPerKnot) + ExtraRank) / ProductsPerStep);
        return link.Processes * (problem.Samples <= LinkSources.MaxWindowSamples ? ofWindow : ofStream);
    }

    /// <summary>One thread's workspace, with the filter in floats where that pays.</summary>
    public IBlockCounter NewCounter(FadeProblem problem) => FilterFor(problem) is { } filter && filter.Pays(problem)
        ? new FilteredCounter(problem, options.Seed, filter.NewPass(), filter.Bound, NewPlainCounter(problem))
        : NewPlainCounter(problem);

    /// <summary>The filter in floats, whether it pays or not. Null where there is none.</summary>
    public FloatFilter? FilterFor(FadeProblem problem) =>
        options.Precision == Precision.Double && backend != Backend.Scalar && steppedBranches <= 1
            ? FloatFilter.For(problem.Samples, stepper, Sources, options.CountedQuantity, backend)
            : null;

    /// <summary>The workspace with no filter.</summary>
    public IBlockCounter NewPlainCounter(FadeProblem problem)
    {
        if (stepper is not null && channel.IsMarkov)
        {
            return new MarkovCounter(problem, options, stepper);
        }

        int paths = stepper is null ? LinkBlock.UsualPaths : FadeSampler.BlockSize;
        return new LinkCounter(problem, options, NewLevels(paths), backend);
    }

    /// <summary>What records the traces of some paths together.</summary>
    public TraceRecorder NewRecorder(int paths)
    {
        int padded = Backends.Padded(paths);
        LocalMeans? shadowing = LocalMeans.For(channel.Link, padded, backend);
        int width = options.SampleWidth(channel);
        ITraceChunks chunks = (Sources, stepper) switch
        {
            ({ } sources, _) when width > 1 => new GainChunks(new(sources, padded, backend)),
            (_, { } one) when steppedBranches == 1 => new StateChunks(one, new(one.Shape, padded, backend), padded),
            _ => new PowerChunks(NewLevels(padded)),
        };
        return new(chunks, paths, width, shadowing, options.Seed);
    }

    private static int SteppedBranches(Channel channel, bool keepsBranches)
    {
        bool mayMerge = !keepsBranches || channel.Link.Branches == 1;
        if (mayMerge && channel.Steady.IsMarkov)
        {
            return 1;
        }

        return channel.Gaussian is null ? channel.Link.Branches : 0;
    }

    private LinkPaths NewLevels(int paths)
    {
        IBranchPaths antennas =
            stepper is null ? new LinkBlock(
                Sources!, paths, backend) : new MarkovBranches(stepper, steppedBranches, paths, backend);
        return new(channel.Link, antennas, backend);
    }
}

using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Messages;
using FastFade.Estimators.RareEvents.RunTilts;
using FastFade.Estimators.Simulation;
using FastFade.Simd.Processes;

namespace FastFade.Estimators.RareEvents;

using Request = Request<TailOptions>;

/// <summary>The two methods for a rare fade of any Gaussian link: what stands in their way, and what they cost.</summary>
internal static class GaussianTails
{
    /// <summary>The normals of a window. A thread keeps 2,048 states of them, in 134 MB.</summary>
    private const double MaxSubsetNormals = 8192;

    /// <summary>A window takes about this many normals more than its samples, or than its knots.</summary>
    private const double ExtraNormals = 24;

    /// <summary>A tilted run costs about this many plain windows, since one in sixteen is followed through one.</summary>
    private const double WindowsPerRun = 0.25;

    /// <summary>Why a request is not for a stationary window of a channel that a method takes, or null where it is.</summary>
    private static UnsupportedReason? NotStationary(Request request, Func<Channel, UnsupportedReason?> ofChannel)
    {
        var (problem, options, _) = request;
        if (Unsupported.NoWalk(problem) is { } noWalk)
        {
            return noWalk;
        }

        UnsupportedReason? reason = ofChannel(problem.Channel)
            ?? Unsupported.When(!problem.Start.IsStationary, "start", "it needs a stationary start, so leave the start out");
        if (reason is null)
        {
            return Unsupported.SinglePrecision(options) ?? Unsupported.ChangedLaw(options);
        }

        string method = problem.Channel.ReducesToMarkov ? "exact" : "mc";
        return reason with { Cause = $"{reason.Cause}. The distribution (ccdf) has it by the method {method}" };
    }

    /// <summary>Whether the event is a run of faded samples. A total of one sample is such a run too.</summary>
    public static bool IsOfRun(Request request) =>
        request.Options.Quantity == FadeQuantity.Longest
        || (request.Problem.Steps is not null && request.Problem.SamplesToExceed(request.FadeTime ?? 0) == 1);

    /// <summary>
    /// Whether the default tries the tilt before subset simulation. For a total, only a trial shows which is better.
    /// </summary>
    public static bool PrefersTilt(Request request, IEnumerable<double> fadeTimes, CancellationToken cancellation) =>
        request.Problem.Channel.Wideband is { } wideband
            ? IsOfRun(request) && wideband.FadesWithMeanPower
            : IsOfRun(request) || (TiltUnsupported(request) is null && PairSetUp.Suits(request, fadeTimes, cancellation));

    /// <summary>The event as lost messages, where the link is wideband and the event is small enough to be drawn so.</summary>
    public static MessageEvent? AsMessages(Request request) =>
        EventOfWideband(request) is { UnsupportedReason: null } rare ? rare : null;

    public static UnsupportedReason? TiltUnsupported(Request request) =>
        NotStationary(request, Unsupported.NotGaussian)
        ?? (EventOfWideband(request) is { } rare ? rare.UnsupportedReason : TiltLimit(Drawn(request, TiltLimit)));

    public static UnsupportedReason? SubsetUnsupported(Request request) =>
        NotStationary(request, Unsupported.NotOfNormals)
        ?? (AsMessages(request) is null ? SubsetLimit(Drawn(request, SubsetLimit)) : null);

    public static double PlainStepsOfTilt(Request request) =>
        PlainStepsOfMessages(request)
        ?? (IsOfRun(request) ? WindowsPerRun : PairSetUp.WindowsPerPath)
            * PathPlan.PlainStepsFromNormals(Drawn(request, TiltLimit).Problem);

    public static double PlainStepsOfSubset(Request request) =>
        PlainStepsOfMessages(request)
        ?? SubsetSetUp.WindowsPerMove * PathPlan.PlainStepsFromNormals(Drawn(request, SubsetLimit).Problem);

    /// <summary>The problem whose processes the request's own method draws.</summary>
    public static FadeProblem DrawnProblem(Request request) =>
        Drawn(request, request.Options.Method == TailMethod.Subset ? SubsetLimit : TiltLimit).Problem;

    /// <summary>
    /// A spectrum that is off centre looks wider than it is. It goes to baseband where that puts it past a limit.
    /// </summary>
    private static Request Drawn(Request request, Func<Request, UnsupportedReason?> limit) =>
        limit(request) is null ? request : request with { Problem = request.Problem.AtBaseband };

    private static MessageEvent? EventOfWideband(Request request) => request.Problem.Channel.Wideband is null
        ? null
        : MessageEvent.InWindow(request.Problem, request.FadeTime ?? 0, request.Options.Quantity);

    private static double? PlainStepsOfMessages(Request request) =>
        AsMessages(request)?.WorkPerPath / Work.OfPath(request.Problem, plainSteps: 1);

    private static UnsupportedReason? TiltLimit(Request request)
    {
        var (problem, _, fadeTime) = request;
        return IsOfRun(request)
            ? FadeRun.UnsupportedReason(problem.Channel.Gaussian!, RunLength(problem, fadeTime), problem.SamplePeriod)
            : PairSetUp.UnsupportedReason(problem);
    }

    private static UnsupportedReason? SubsetLimit(Request request)
    {
        double normals = Normals(request.Problem);
        return Unsupported.When(
            normals > MaxSubsetNormals,
            "horizon",
            $"it keeps a window's normals, about {Require.Show(normals, 2)} of them, and takes {MaxSubsetNormals}, "
                + "so shorten the window");
    }

    /// <summary>A fade time past the horizon needs no run at all.</summary>
    private static int RunLength(FadeProblem problem, double? fadeTime) =>
        problem.SamplesToExceed(fadeTime ?? 0) is var count && count <= problem.Samples ? count : 1;

    private static double Normals(FadeProblem problem)
    {
        double ofFading = problem.Channel switch
        {
            { HasFastFading: false } => 0,
            { SteppedPowers: var (_, powers) } => 2.0 * powers * problem.Samples,
            var channel => Normals(problem, channel.Gaussian!),
        };
        return ofFading + (problem.Channel.Link.Motion is { } motion ? Normals(problem, motion.Processes()) : 0);
    }

    private static double Normals(FadeProblem problem, GaussianLink given)
    {
        GaussianLink link = LinkSources.Drawn(given, problem.SamplePeriod, problem.Samples);
        double samples = (double)problem.Samples * link.Link.Tries.Count;
        double knots = link.Link.Spectrum is { } spectrum ? LinkSources.KnotsPerSample(spectrum, problem.Horizon) : samples;
        bool hasOnlyKnots = link.Link is { Spectrum: not null, Tries.Count: > 1 }
            && !LinkSources.FitsWindow(link, problem.Samples);
        return link.Processes * Math.Min(hasOnlyKnots ? double.PositiveInfinity : samples + 1, knots + ExtraNormals);
    }
}

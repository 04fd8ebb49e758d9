using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Estimators.Methods;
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

    /// <summary>Why a request is not for a window of a stationary Gaussian link, or null where it is.</summary>
    public static UnsupportedReason? NotStationary(Request request)
    {
        var (problem, options, _) = request;
        if (Unsupported.NoWalk(problem) is { } noWalk)
        {
            return noWalk;
        }

        UnsupportedReason? reason = Unsupported.NotGaussian(problem.Channel)
            ?? Unsupported.When(!problem.Start.IsStationary, "start", "it needs a stationary start, so leave the start out");
        if (reason is null)
        {
            return Unsupported.SinglePrecision(options) ?? Unsupported.ChangedLaw(options);
        }

        string method = problem.Channel.Steady.IsMarkov ? "exact" : "mc";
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
        IsOfRun(request) || (TiltUnsupported(request) is null && PairSetUp.Suits(request, fadeTimes, cancellation));

    public static UnsupportedReason? TiltUnsupported(Request request) =>
        NotStationary(request) ?? TiltLimit(Drawn(request, TiltLimit));

    public static UnsupportedReason? SubsetUnsupported(Request request) =>
        NotStationary(request) ?? SubsetLimit(Drawn(request, SubsetLimit));

    public static double PlainStepsOfTilt(Request request) =>
        (IsOfRun(request) ? WindowsPerRun : PairSetUp.WindowsPerPath) * PlainSteps(Drawn(request, TiltLimit).Problem);

    public static double PlainStepsOfSubset(Request request) =>
        SubsetSetUp.WindowsPerMove * PlainSteps(Drawn(request, SubsetLimit).Problem);

    /// <summary>The problem whose processes the request's own method draws.</summary>
    public static FadeProblem DrawnProblem(Request request) =>
        Drawn(request, request.Options.Method == TailMethod.Subset ? SubsetLimit : TiltLimit).Problem;

    /// <summary>
    /// A spectrum that is off centre looks wider than it is. It goes to baseband where that puts it past a limit.
    /// </summary>
    private static Request Drawn(Request request, Func<Request, UnsupportedReason?> limit) =>
        limit(request) is null ? request : request with { Problem = request.Problem.AtBaseband };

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

    private static double PlainSteps(FadeProblem problem) => PathPlan.PlainSteps(problem, problem.Channel.Gaussian!);

    private static double Normals(FadeProblem problem)
    {
        GaussianLink link = LinkSources.Drawn(problem.Channel.Gaussian!, problem.SamplePeriod, problem.Samples);
        double knots =
            link.Link.Spectrum is { } spectrum ? LinkSources.KnotsPerSample(spectrum, problem.Horizon) : problem.Samples;
        return link.Processes * Math.Min(problem.Samples + 1, knots + ExtraNormals);
    }
}

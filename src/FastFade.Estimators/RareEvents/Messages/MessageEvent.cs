using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Core.Wideband;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Simulation;
using FastFade.Simd.Gains;
using FastFade.Simd.Processes;

namespace FastFade.Estimators.RareEvents.Messages;

/// <summary>A rare loss on a wideband link: that at least some of a few messages in a row are lost.</summary>
/// <remarks>
/// A total is such an event of its whole window. A long fade is a run of messages that are all lost. Each such fade ends once,
/// so its rate is the chance that a run is followed by a clear message.
/// </remarks>
/// <param name="Problem">The link, the threshold, and any window.</param>
/// <param name="Span">The messages in a row.</param>
/// <param name="Needed">How many of them must be lost.</param>
/// <param name="IsRate">Whether the rate of such runs is asked for, and not their chance in the problem's window.</param>
internal sealed record MessageEvent(FadeProblem Problem, int Span, int Needed, bool IsRate)
{
    /// <summary>
    /// The axes that <see cref="PowerAxes"/> turns for hops, which takes a tenth of a second. Any weaker ones matter only where
    /// the span is hardly tilted.
    /// </summary>
    public const int MaxTurned = 256;

    /// <summary>
    /// The normals of one process across the span. Finding their axes grows as the cube, and takes a second here.
    /// </summary>
    private const double MaxRank = 400;

    /// <summary>A band-limited process has twice its Doppler cycles as normals, and about this many more.</summary>
    private const double ExtraRank = 12;

    /// <summary>The normals of one path, and its samples of all processes. Either takes a thread up to 270 MB.</summary>
    private const double MaxNormals = 131_072, MaxValues = 1 << 20;

    /// <summary>The tries of a span.</summary>
    private const int MaxTries = 4096;

    /// <summary>A source's noise is harmless while it is below this share of what it is added to.</summary>
    private const double HarmlessNoise = 1e-3;

    /// <summary>A normal costs this many plain steps, with its move and its weight.</summary>
    private const double StepsPerNormal = 0.7;

    /// <summary>The link's processes. The local mean is not drawn, but integrated over.</summary>
    public GaussianLink Gaussian { get; } = Problem.Channel.Unshadowed.Gaussian!;

    /// <summary>ln γ².</summary>
    public double LogThreshold { get; } = Portable.Log(Problem.PowerThreshold);

    public WidebandLink Link => Gaussian.Wideband!;

    /// <summary>Whether it matters if the message after the span is clear.</summary>
    public bool HasEnding => IsRate || (Needed == Span && Problem.Samples > Span);

    /// <summary>The messages that are drawn for it.</summary>
    public int Messages => HasEnding ? Span + 1 : Span;

    /// <summary>The places in a window at which a run can be followed by a clear message. A rate has none.</summary>
    public int Places => HasEnding && !IsRate ? Problem.Samples - Span : 0;

    /// <summary>The places in the pattern of hops at which a run can begin, as far as they differ.</summary>
    public int Phases => HasEnding && Link.Link.Tries.HopMhz is not null ? Link.Link.Tries.Cycle : 1;

    /// <summary>
    /// Whether a window's last place gets draws of its own. It can hold most of the chance, which one phase at random would miss.
    /// </summary>
    public bool DrawsLastPlaceApart => Phases > 1 && !IsRate;

    /// <summary>Why it is too large to draw as a whole, or null where it is not.</summary>
    public UnsupportedReason? UnsupportedReason =>
        Unsupported.When(Problem.Channel.Link.Motion is not null, "Method", "it needs a local mean that is frozen")
        ?? Unsupported.When(
            Rank > MaxRank || Normals > MaxNormals || Tries > MaxTries || Tries * Link.Processes > MaxValues,
            Needed == Span ? "fadeTime" : "horizon",
            $"{Require.Show(Span)} messages in a row are too many for it on this link, so ask about fewer");

    /// <summary>The predicted work of drawing it once.</summary>
    public double WorkPerDraw
    {
        get
        {
            double turned = Link.Link.Tries.Hops > 1 ? Math.Min(MaxTurned, Normals / Link.AntennaModes) : 0;
            double products = (Normals * Tries) + (Link.AntennaModes * turned * turned);
            double steps = (StepsPerNormal * Normals) + PathPlan.PlainStepsOfProduct(products) + (Messages * StepsPerMessage);
            return Work.OfSteps(steps);
        }
    }

    /// <summary>The draws of a batch, which takes about 0.02 s at most.</summary>
    public int UsualDraws => DrawsWithin(work: 2e8);

    /// <summary>The draws of one stage of a pilot. With a batch's, a costly link's pilot can be too low by four nats.</summary>
    public int PilotDraws => DrawsWithin(work: 1.5e9);

    /// <summary>The same as <see cref="WorkPerDraw"/>, with a share of the windows that a batch follows to their ends.</summary>
    public double WorkPerPath =>
        WorkPerDraw + (Places > 1 ? PathPlan.WorkPerPath(Problem) * LinkBlock.UsualPaths / UsualDraws : 0);

    private double Tries => (double)Messages * Link.Link.Tries.Count;

    private double Rank
    {
        get
        {
            double? cycles = Link.Link.Spectrum?.EdgeHz * Messages * Problem.SamplePeriod;
            return Gaussian.Components * Math.Min(Tries, (2 * cycles) + ExtraRank ?? Tries);
        }
    }

    private double Normals => Rank * Link.Processes / Gaussian.Components;

    private double StepsPerMessage => PathPlan.PlainStepsOfLevel(Link);

    /// <summary>The event that a window's total or its longest fade exceeds a fade time.</summary>
    public static MessageEvent InWindow(FadeProblem problem, double fadeTime, FadeQuantity quantity)
    {
        // A fade time past the horizon needs no run at all, and a total of one message is a run too.
        int count = problem.SamplesToExceed(fadeTime) is var needed && needed <= problem.Samples ? needed : 1;
        return new(problem, quantity == FadeQuantity.Longest || count == 1 ? count : problem.Samples, count, IsRate: false);
    }

    /// <summary>The runs that make a fade last longer than a time, in a problem that has a sample period.</summary>
    public static MessageEvent OfRate(FadeProblem problem, double fadeTime)
    {
        int count = (int)Math.Min(problem.RunToExceed(fadeTime), int.MaxValue - 1);
        return new(problem.AtBaseband, count, count, IsRate: true);
    }

    /// <summary>The sources of its messages, and of the rest of any window.</summary>
    public LinkSources NewSources(CancellationToken cancellation) =>
        LinkSources.For(Gaussian, Problem.SamplePeriod, IsRate ? Messages : Problem.Samples, cancellation);

    /// <summary>
    /// Whether what the sources leave out is well below the threshold, and below the change between two messages.
    /// </summary>
    public bool IsResolvedBy(LinkSources sources)
    {
        double noise = Math.Max(MessageAxes.Noise, sources.First.Noise);
        double change = 1 - Math.Pow(Gaussian.Correlation(0, Problem.SamplePeriod).Magnitude, 2);
        bool resolvesLevel = (noise + BandModes.Noise) * Link.MeanPower < HarmlessNoise * Problem.PowerThreshold;
        return resolvesLevel && (!IsRate || noise < HarmlessNoise * change);
    }

    /// <summary>
    /// About the chance or the rate that is asked for, over the chance of the event, where a share of its runs end at once.
    /// </summary>
    public double AnswerPerEvent(double endingShare) => IsRate ? endingShare / Problem.SamplePeriod : 1 + (Places * endingShare);

    /// <summary>The draws that some work and 64 MB allow, from 8 to 64 for each chain.</summary>
    private int DrawsWithin(double work)
    {
        const double MaxStored = 1 << 23;
        const int MinDraws = 8 * LinkBlock.UsualPaths, MaxDraws = 64 * LinkBlock.UsualPaths;
        int draws = MaxDraws;
        while (draws > MinDraws && (draws * WorkPerDraw > work || draws * Normals > MaxStored))
        {
            draws /= 2;
        }

        return draws;
    }
}

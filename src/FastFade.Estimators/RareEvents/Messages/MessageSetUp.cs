using FastFade.Core.Shadowing;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;
using FastFade.Simd.Matrices;

namespace FastFade.Estimators.RareEvents.Messages;

/// <summary>How each batch of a wideband link's rare event is made up, as its pilot found best. Threads can share it.</summary>
/// <remarks>
/// A tilt's estimate is unbiased, but it is mostly far too low where its weights are unbounded, with an error that hides that. So
/// the tilt runs alone only where a low level forces a low mean power, and the pilot has found no state of the event with a large
/// weight. Otherwise each weight is cut off at a bound, and subset simulations estimate all that is cut off.
/// </remarks>
internal sealed class MessageSetUp
{
    /// <summary>Where the tilt leaves less than this share of the event, a subset simulation now and then is enough.</summary>
    private const double TinyRest = 0.05;

    /// <summary>Where it leaves less than this, short chains do for the rest.</summary>
    internal const double SmallRest = 0.25;

    /// <summary>Where it leaves more than this, its draws are not worth their cost.</summary>
    private const double LargeRest = 0.8;

    /// <summary>The length of short chains. The tilt gets at least as many draws as those would have states.</summary>
    private const int ShortChain = 16;

    /// <param name="rare">The event.</param>
    /// <param name="mayTiltAlone">False where the method is subset simulation.</param>
    /// <param name="earlier">A pilot that a search has run already, if any.</param>
    /// <param name="options">The seed and the back end.</param>
    /// <param name="cancellation">Stops the pilot.</param>
    public MessageSetUp(
        MessageEvent rare, bool mayTiltAlone, ISetUp? earlier, WorkOptions options, CancellationToken cancellation)
    {
        Event = rare;
        Options = options;
        double threshold = rare.LogThreshold;
        Pilot = earlier is MessagePilot known && known.Serves(threshold) ? known : new(rare, target: null, options, cancellation);
        PilotPaths = Pilot == earlier ? 0 : Pilot.Paths;
        double rest = Pilot.UnboundedShare;
        if (!Pilot.HasArrived)
        {
            return;
        }

        // Across this range a scaled draw's weight changes by a factor of about 2. A local mean does the same job better.
        bool scales = rare.HasEnding && rare.Link.LineOfSight == 0 && Pilot.LocalMean == LocalMeanLaw.Steady;
        ScalingRange = scales ? 1 / Math.Max(Pilot.Slope, Math.Sqrt(Pilot.AxesAt(0).SignalRows / 2.0)) : 0;
        if (mayTiltAlone && rare.Link.FadesWithMeanPower && rest == 0)
        {
            Draws = rare.UsualDraws;
            return;
        }

        Stages = [.. Pilot.Stages.Where(stage => stage.Threshold > threshold), Pilot.Last with { Threshold = threshold }];
        int longest = rare.UsualDraws / MessageChains.Chains;
        ChainLength = rest < SmallRest ? Math.Min(ShortChain, longest) : longest;
        BatchesPerDescent = rest < TinyRest ? Stages.Length : 1;
        int usual = rest < TinyRest ? rare.UsualDraws : Stages.Length * Math.Min(ShortChain, longest) * MessageChains.Chains;
        Draws = rest < LargeRest ? usual : 0;
    }

    public MessageEvent Event { get; }

    public WorkOptions Options { get; }

    public MessagePilot Pilot { get; }

    /// <summary>The paths of the pilot, unless an earlier run has counted them.</summary>
    public long PilotPaths { get; }

    /// <summary>The independent draws from the tilt in a batch.</summary>
    public int Draws { get; }

    /// <summary>
    /// The stages of a batch's subset simulation, of which the last lies in the event. None where the tilt is alone.
    /// </summary>
    public MessageStage[] Stages { get; } = [];

    /// <summary>The ln c² up to which a draw stands for its multiples by c. It is 0 where levels do not grow as c².</summary>
    public double ScalingRange { get; }

    public int ChainLength { get; } = 2;

    /// <summary>One batch in this many has a subset simulation, which counts for them all.</summary>
    public int BatchesPerDescent { get; } = 1;

    /// <summary>The mean paths of a batch. Where the pilot gave up, it draws nothing and counts as the pilot did.</summary>
    public int BatchPaths
    {
        get
        {
            int ofDescent = Stages.Length * ChainLength * MessageChains.Chains;
            int ofPhase = Draws + (ofDescent / BatchesPerDescent);
            int phases = Event.DrawsLastPlaceApart ? 2 : 1;
            return Pilot.HasArrived ? phases * ofPhase : (int)Pilot.Paths;
        }
    }

    /// <summary>The logarithm of the weight at which the tilt's are cut off.</summary>
    public double LogWeightBound => (Draws, Stages.Length) switch
    {
        (0, _) => double.NegativeInfinity,
        (_, 0) => double.PositiveInfinity,
        _ => Pilot.LogWeightBound,
    };

    public bool IsResolved => Event.IsResolvedBy(Pilot.Time.Window);

    /// <summary>The warning where the paths' correlation is only an approximation, or else none.</summary>
    public string[] Approximations => CommonWarnings.LongWindow(Pilot.Time.Window.First.CorrelationError);

    /// <summary>About the most that the event's chance can be, where no batch has reached it.</summary>
    public double Bound => Pilot.HasArrived ? 1 : Pilot.RoughBound;

    /// <summary>The matrix for following a run through the rest of its window, or null where that is not needed.</summary>
    public TiledMatrix? Conditioning => field ??= Event.Places > 1 ? Pilot.Time.Conditioning() : null;
}

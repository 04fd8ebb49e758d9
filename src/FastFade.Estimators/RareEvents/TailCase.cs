using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Messages;
using FastFade.Estimators.Reporting;
using FastFade.Estimators.Simulation;

namespace FastFade.Estimators.RareEvents;

/// <summary>One tail probability to estimate, and the event as its method sees it.</summary>
/// <param name="request">The problem, the fade time and the effort.</param>
/// <param name="method">A method that supports it.</param>
/// <param name="cancellation">Stops the set-up.</param>
internal sealed class TailCase(Request<TailOptions> request, TailMethod method, CancellationToken cancellation)
{
    /// <summary>The request, with the method among its options.</summary>
    public Request<TailOptions> Request { get; } = request with { Options = request.Options with { Method = method } };

    public FadeProblem Problem => Request.Problem;

    public double FadeTime => Request.FadeTime!.Value;

    public TailOptions Options => Request.Options;

    /// <summary>The fewest faded samples of the event.</summary>
    public int Count => Problem.SamplesToExceed(FadeTime);

    /// <summary>The event on a Markov channel's steps, for the methods that steer those. Null for any other.</summary>
    public RareEvent? Stepped => field ??= IsStepped ? new(Problem, Count, Steppers.For(Problem, Options), Options) : null;

    /// <summary>The event on a Gaussian link, for the two methods that need that.</summary>
    public GaussianEvent Gaussian => field ??= new(GaussianTails.DrawnProblem(Request), Count, Options.Backend, cancellation);

    /// <summary>
    /// The event on a wideband link, with its pilot, where one of those two methods draws it so. Otherwise null.
    /// </summary>
    public MessageSetUp? Messages => field ??=
        Options.Method is TailMethod.GaussianTilt or TailMethod.Subset && GaussianTails.AsMessages(Request) is { } rare
            ? new(rare, mayTiltAlone: Options.Method == TailMethod.GaussianTilt, Request.SetUp, Options, cancellation)
            : null;

    /// <summary>How plain paths are made.</summary>
    public PathPlan Plain => field ??= new(Problem, Problem.Samples, Options, keepsBranches: false, cancellation);

    /// <summary>The warning where the paths' correlation is only an approximation, or else none.</summary>
    public string[] Approximations => Options.Method switch
    {
        _ when Stepped is not null => [],
        TailMethod.Naive => Plain.Warnings,
        _ => Messages?.Approximations
            ?? [.. CommonWarnings.LongWindow(Gaussian.CorrelationError), .. OfShape],
    };

    /// <summary>Whether the paths are drawn finely enough for the threshold.</summary>
    public bool IsResolved => Options.Method switch
    {
        _ when Messages is not null => Messages.IsResolved,
        TailMethod.GaussianTilt when GaussianTails.IsOfRun(Request) => Gaussian.Tilted.Mixture.IsResolved,
        TailMethod.GaussianTilt or TailMethod.Subset => Gaussian.IsAboveNoise,
        _ => true,
    };

    private string[] OfShape => CommonWarnings.MappedShape(Problem.Channel);

    private bool IsStepped =>
        Options is { Method: not (TailMethod.GaussianTilt or TailMethod.Subset), Quantity: FadeQuantity.Total }
        && Problem.Channel.IsMarkov;

    /// <summary>The probability and any reason for it, where that is 0 or 1 with no simulation.</summary>
    public (double Probability, string? Reason)? Certain() => CertainTail.Of(Problem, Stepped?.Stepper, FadeTime);
}

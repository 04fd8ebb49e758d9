using FastFade.Core.Dynamics;
using FastFade.Core.Problems;
using FastFade.Core.Shadowing;
using FastFade.Simd.Processes;

namespace FastFade.Estimators.RareEvents.Scores;

/// <summary>A window in which a long fade of a local mean's score can end. Threads can share it.</summary>
internal sealed class ScoreRun
{
    /// <summary>
    /// More places make the window rarer than one run. They may cost about this much in the chance's logarithm.
    /// </summary>
    private const double NatsOfPlaces = 0.5;

    /// <summary>Below this 1 − ρ, the step from one sample to the next is under a few thousand roundings of the score.</summary>
    private const double MinDecorrelation = 1e-24;

    public ScoreRun(FadeProblem problem, double period, int faded, CancellationToken cancellation)
    {
        Channel = problem.Channel;
        Score = problem.FadedScore();
        Faded = faded;
        Places = PlacesFor(problem, period, faded);
        int samples = faded + Places;
        Sources = SourcesFor(Channel.Link.Motion!, period, samples, cancellation);
        IsResolved = Channel.Link.Motion!.Decorrelation(period) > MinDecorrelation;
        Direction = new(Channel.Link.Motion!, period, samples, lowered: samples);
        InverseShape = Array.ConvertAll(Direction.Shape, shape => 1 / shape);
    }

    public Channel Channel { get; }

    /// <summary>A sample is faded where its score is below this.</summary>
    public double Score { get; }

    /// <summary>The samples of the run.</summary>
    public int Faded { get; }

    /// <summary>The places at which the run may begin, with a clear sample after it.</summary>
    public int Places { get; }

    public LinkSources Sources { get; }

    /// <summary>Whether neighbouring samples differ by enough for a fade's end to be seen.</summary>
    public bool IsResolved { get; }

    public ScoreDirection Direction { get; }

    /// <summary>1/v at each sample.</summary>
    public double[] InverseShape { get; }

    /// <summary>What makes the score's samples, with the differences between them that end a fade.</summary>
    public static LinkSources SourcesFor(LocalMeanMotion motion, double period, int samples, CancellationToken cancellation)
    {
        GaussianLink processes = motion.Processes();
        return LinkSources.IsShortRun(processes, samples * period)
            ? LinkSources.Streamed(processes, period, samples)
            : LinkSources.For(processes, period, samples, cancellation);
    }

    /// <summary>A rough path ends a run at about one place in so many samples, so each window tries many places.</summary>
    public static int PlacesFor(FadeProblem problem, double period, int faded)
    {
        double minCorrelation = 1 - (NatsOfPlaces / (1 + Math.Pow(problem.FadedScore(), 2)));
        int places = faded;
        while (places > 1 && problem.Channel.Link.Motion!.Correlation(places * period) < minCorrelation)
        {
            places = 3 * places / 4;
        }

        return places;
    }
}

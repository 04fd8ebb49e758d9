using FastFade.Core.Dynamics;

namespace FastFade.Estimators.RareEvents.Scores;

/// <summary>How much of a moving local mean a tilted run steers, and whether the rest can be left to chance.</summary>
/// <param name="problem">A channel with fast fading, whose local mean moves.</param>
/// <param name="period">The time between two samples.</param>
/// <param name="faded">The faded samples of the run. A clear one follows them.</param>
internal sealed class ScoreSteering(FadeProblem problem, double period, int faded)
{
    /// <summary>
    /// The most deviation, in nepers, of the part of a moving local mean that no tilt steers. Up to it the errors matched the
    /// spread between seeds. At 1.3 the weights had a heavy tail, and one run in twenty was four errors too low.
    /// </summary>
    private const double MaxUnsteeredNepers = 1;

    /// <summary>
    /// The same limit in units of <see cref="SpreadOfFading"/>. Beside narrow fading, that part makes fades at values of Z which
    /// are seldom drawn. On random links the rates began to fall short at about twice this.
    /// </summary>
    private const double MaxUnsteeredSpreads = 1.5;

    private readonly Link link = problem.Channel.Link;

    /// <summary>The direction along which the score is steered.</summary>
    /// <remarks>
    /// It leaves out the clear sample. Otherwise the unsteered rest could raise that one and lower all the others, and such rare
    /// draws would make most of the fades.
    /// </remarks>
    public ScoreDirection Direction { get; } = new(problem.Channel.Link.Motion!, period, faded + 1, lowered: faded);

    /// <summary>The share of the score's deviation that is steered at every faded sample.</summary>
    public double SteeredShare => Direction.Shape[..^1].Min();

    /// <summary>The deviation of the rest, over the most that the method takes.</summary>
    public double UnsteeredOverLimit => UnsteeredNepers / Math.Min(MaxUnsteeredNepers, MaxUnsteeredSpreads * SpreadOfFading);

    private double UnsteeredNepers => link.ShadowingNepers * Math.Sqrt(Math.Max(0, 1 - (SteeredShare * SteeredShare)));

    /// <summary>
    /// The deviation of the fast fading's power over its mean, which is about its spread in nepers. A line of sight, a large m
    /// and more branches all narrow it.
    /// </summary>
    private double SpreadOfFading
    {
        get
        {
            EnvelopeLaw law = problem.Channel.Unshadowed.OneBranch.LawAt(problem.Horizon, problem.Start);
            return Math.Sqrt(law.PowerVariance / link.Branches) / law.MeanPower;
        }
    }
}

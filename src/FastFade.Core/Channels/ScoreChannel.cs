using FastFade.Core.Catalogue;
using FastFade.Core.Dynamics;

namespace FastFade.Core.Channels;

/// <summary>The score of a local mean with an exponential correlation, shifted so that it is the envelope of a channel.</summary>
/// <remarks>
/// The solvers find stays in a disc around 0. On a line that is an interval, and its far end is out of the score's reach.
/// </remarks>
internal sealed class ScoreChannel : Channel
{
    /// <summary>
    /// The mean and the threshold both lie at least this many deviations from 0, which 1e-33 of the time passes.
    /// </summary>
    private const double Clearance = 12;

    private ScoreChannel(double time, double mean)
        : base(ChannelModel.Nakagami, Link.None)
    {
        Branch = new SquareRootProcess(0.5, new(1 / time, mean, Math.Sqrt(2 / time)));
        MeanPower = (mean * mean) + 1;
    }

    internal override MarkovDynamics Branch { get; }

    internal override ChannelDynamics Dynamics => Branch;

    internal override WidebandLink? Wideband => null;

    internal override ReadOnlySpan<double> Values => [];

    /// <summary>The channel and its threshold, for a score with a correlation time that is faded below some value.</summary>
    public static (Channel Channel, double Threshold) Of(double time, double score) =>
        (new ScoreChannel(time, Clearance + Math.Max(0, -score)), Clearance + Math.Max(0, score));

    internal override double? ValueOf(NumberSetting setting) => null;
}

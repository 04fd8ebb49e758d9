using FastFade.Cli.Output;
using FastFade.Core.Dynamics;

namespace FastFade.Cli.Plots;

/// <summary>The start of a simulated path, with its fades shaded.</summary>
/// <param name="shape">The layout of the simulated values.</param>
/// <param name="combining">How the gains of several antennas make one level.</param>
internal sealed class PathFigure(TraceShape shape, Combining combining)
{
    /// <summary>With more samples than this, single fades could not be told apart.</summary>
    private const int MaxSamples = 2000;

    private readonly List<double> powers = [];

    /// <summary>Takes the next piece of the traces, and keeps the powers that will be drawn.</summary>
    public void Observe(ReadOnlySpan<double> piece)
    {
        for (int at = 0; at < piece.Length && powers.Count < Math.Min(shape.Samples, MaxSamples); at += shape.Width)
        {
            powers.Add(shape.HasPhase ? Combined(piece.Slice(at, shape.Width)) : piece[at]);
        }
    }

    public Figure Of(Channel channel, double? threshold, string caption)
    {
        bool isRelative = channel.MeanPower is > 0 and < double.PositiveInfinity;
        double Decibels(double power) => 10 * Math.Log10(power / (isRelative ? channel.MeanPower : 1));
        Panel panel = new("time (s)", isRelative ? "level (dB from the RMS)" : "level (dB)");
        panel.Line(null, powers.Select((power, n) => (n * shape.Period, Decibels(power))));
        string title = powers.Count < shape.Samples ? $"The first {powers.Count} samples of path 0" : "Path 0";
        if (threshold is not { } envelope)
        {
            return new(title, caption, [panel]);
        }

        (int From, int To)[] fades = [.. Fades(envelope * envelope)];
        panel.Level("threshold", Decibels(envelope * envelope))
            .Shade(fades.Select(fade => ((fade.From - 0.5) * shape.Period, (fade.To - 0.5) * shape.Period)));
        string total = Tables.Text(fades.Sum(fade => fade.To - fade.From) * shape.Period, "g4");
        return new($"{title}: faded for {total} s, where shaded", caption, [panel]);
    }

    private double Combined(ReadOnlySpan<double> gains) =>
        combining.Level([.. gains.ToArray().Chunk(2).Select(gain => Math.FusedMultiplyAdd(gain[0], gain[0], gain[1] * gain[1]))]);

    private IEnumerable<(int From, int To)> Fades(double level)
    {
        for (int to = 0; powers.FindIndex(to, power => power < level) is >= 0 and var from;)
        {
            to = powers.FindIndex(from, power => power >= level) is >= 0 and var end ? end : powers.Count;
            yield return (from, to);
        }
    }
}

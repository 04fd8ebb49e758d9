using System.Numerics;
using FastFade.Bench.Common;

namespace FastFade.Bench.Studies;

/// <summary>How often a fit that chooses its model finds the true spectrum, and how near it comes to its frequency.</summary>
internal static class ChoiceStudy
{
    /// <summary>A trace has this many cycles of its largest Doppler shift, which is 1, with this many samples in each.</summary>
    public const int Cycles = 500, SamplesPerCycle = 20;

    private const int Traces = 40;

    /// <summary>What a log holds.</summary>
    public enum Form
    {
        IAndQ,
        Levels,
        WholeDb,
    }

    /// <summary>The Gaussian spectrum has the spread of Clarke's, and the exponential correlation its coherence time.</summary>
    public static IReadOnlyList<(string Name, Channel Channel, double DopplerScale)> Cases { get; } =
    [
        ("rayleigh clarke", Channel.Rayleigh(1, Spectrum.Clarke(1)), 1),
        ("rayleigh flat", Channel.Rayleigh(1, Spectrum.Flat(1)), 1),
        ("rayleigh gaussian", Channel.Rayleigh(1, Spectrum.Gaussian(Math.Sqrt(0.5))), Math.Sqrt(0.5)),
        ("rice clarke", Channel.Rice(4, 1, Spectrum.Clarke(1)), 1),
        ("rayleigh exponential", Channel.Rayleigh(1, FadingRate.FromDoppler(1)), FadingRate.FromDoppler(1)),
    ];

    public static void Run()
    {
        Markdown.Header(
            "channel", "from", "true spectrum", "true shape", "drift added", "worst error of the pace (%)", "intervals that "
            + "hold it");
        foreach (var (name, channel, dopplerScale) in Cases)
        {
            foreach (Form form in Enum.GetValues<Form>())
            {
                ChannelFit[] fits = [.. ParallelEnumerable.Range(1, Traces).Select(seed => Fit(channel, form, seed))];
                ChannelFit[] right = Array.FindAll(fits, fit => HasSpectrumOf(fit, name));
                Markdown.Row(
                    name,
                    form switch { Form.IAndQ => "I and Q", Form.Levels => "levels", _ => "whole dB" },
                    $"{right.Length}",
                    $"{fits.Count(fit => fit.Channel.Model == channel.Model)}",
                    $"{fits.Count(fit => fit.Channel.Link.IsShadowed)}",
                    FormattableString.Invariant(
                        $"{100 * right.Max(fit => Math.Abs((fit.Values[1].Value / dopplerScale) - 1)):0.0}"),
                    $"{right.Count(fit => FitStudy.Holds(fit.Values[1], dopplerScale))}");
            }
        }
    }

    public static bool HasSpectrumOf(ChannelFit fit, string name) =>
        fit.Candidates.First(each => each.IsChosen).Name.Contains(name.Split(' ')[1], StringComparison.Ordinal);

    public static ChannelFit Fit(Channel channel, Form form, int seed)
    {
        const double Period = 1.0 / SamplesPerCycle;
        List<double> values = [];
        channel.Simulate(
            Period, Cycles * SamplesPerCycle, 1, piece => values.AddRange(piece), options: new() { Seed = (ulong)seed });
        Complex[] gains = [.. values.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
        double[] levels = Array.ConvertAll(gains, gain => 20 * Math.Log10(gain.Magnitude));
        SignalTrace trace = form == Form.IAndQ
            ? SignalTrace.FromIq(gains, Period)
            : SignalTrace.FromLevels(form == Form.Levels ? levels : Array.ConvertAll(levels, Math.Round), LevelUnit.Db, Period);
        return trace.Fit(new() { ChoosesModel = true, Threads = 1, ComparesFades = false });
    }
}

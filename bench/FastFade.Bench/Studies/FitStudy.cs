using System.Numerics;
using FastFade.Bench.Common;
using FastFade.Core.Catalogue;

namespace FastFade.Bench.Studies;

/// <summary>How often the intervals of a fit hold the truth, and how often it warns of a trace that its model made.</summary>
internal static class FitStudy
{
    private const int Traces = 400;

    public static IReadOnlyList<(string Name, Channel Channel, bool HasPhase)> Cases { get; } =
    [
        ("Rayleigh", Channel.Rayleigh(2, 1), true),
        ("Rayleigh", Channel.Rayleigh(2, 1), false),
        ("Rice, K = 3", Channel.Rice(3, 2, 1), true),
        ("Rice, K = 3", Channel.Rice(3, 2, 1), false),
        ("Rice, K = 0", Channel.Rice(0, 2, 1), true),
        ("Rice, K = 0", Channel.Rice(0, 2, 1), false),
        ("Hoyt, q = 0.4", Channel.Hoyt(0.4, 2, 1), true),
        ("Hoyt, q = 1", Channel.Hoyt(1, 2, 1), true),
        ("Nakagami, m = 2.5", Channel.Nakagami(2.5, 2, 1), false),
        ("Nakagami, m = 0.5", Channel.Nakagami(0.5, 2, 1), false),
        ("Beckmann", Channel.Beckmann(new(1, 0.3, 1), new(0.5, -0.6, 0.4)), true),
    ];

    public static void Run()
    {
        Markdown.Header("channel", "from", "times", "each parameter's coverage (%)", "traces with a warning");
        foreach (var (name, channel, hasPhase) in Cases)
        {
            foreach (bool isRegular in (bool[])[true, false])
            {
                ChannelFit[] fits = [.. ParallelEnumerable.Range(1, Traces)
                    .Select(seed => Fit(channel, Trace(channel, hasPhase, isRegular, samples: 4000, period: 0.2, seed)))];
                IEnumerable<string> shares = Truth(channel).Select(
                    (truth, n) => $"{100.0 * fits.Count(fit => Holds(fit.Values[n], truth)) / Traces:0}");
                Markdown.Row(
                    name,
                    hasPhase ? "I and Q" : "levels",
                    isRegular ? "even" : "random",
                    string.Join(", ", shares),
                    $"{fits.Count(fit => fit.Warnings.Count > 0)}");
            }
        }
    }

    public static bool Holds(Estimate estimate, double truth) => estimate.Lower <= truth && truth <= estimate.Upper;

    public static ChannelFit Fit(Channel channel, SignalTrace trace) =>
        trace.Fit(new() { Model = channel.Model, Threads = 1, ComparesFades = false });

    /// <summary>A channel's parameters, in the order of a fit's.</summary>
    public static double[] Truth(Channel channel) =>
        [.. ChannelSettings.Of(channel.Model).OrderBy(setting => setting.Parameter).Select(channel.ValueOf).OfType<double>()];

    /// <summary>A simulated trace. For random times, a quarter of the samples of one that is four times finer are kept.</summary>
    public static SignalTrace Trace(Channel channel, bool hasPhase, bool isRegular, int samples, double period, int seed)
    {
        int finer = isRegular ? 1 : 4;
        List<double> values = [];
        SimulationOptions options = new() { Seed = (ulong)seed };
        channel.Simulate(period / finer, samples * finer, 1, piece => values.AddRange(piece), options: options);
        Random random = new(seed);
        int[] kept = [.. Enumerable.Range(0, samples * finer).Where(_ => random.Next(finer) == 0)];
        double[] times = Array.ConvertAll(kept, n => n * period / finer);
        int width = new SimulationOptions().SampleWidth(channel);
        Complex Sample(int n) => width == 1 ? Math.Sqrt(values[n]) : new Complex(values[2 * n], values[(2 * n) + 1]);
        return hasPhase
            ? SignalTrace.FromIq(Array.ConvertAll(kept, Sample), times)
            : SignalTrace.FromLevels(Array.ConvertAll(kept, n => Sample(n).Magnitude), LevelUnit.Amplitude, times);
    }
}

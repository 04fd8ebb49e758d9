using System.Numerics;
using FastFade.Simd.Random;

namespace FastFade.Bench.Studies;

/// <summary>A link whose numbers are drawn from a seed, and any length of its levels in dB, a millisecond apart.</summary>
/// <param name="seed">Picks the link's numbers.</param>
/// <param name="run">Picks one run of that link.</param>
/// <param name="count">The run's samples.</param>
internal sealed class SimulatedLog(ulong seed, ulong run, int count)
{
    public const double Period = 0.001;

    private readonly ulong ofRun = SplitMix.Output(seed, run);
    private ulong numbers, events, streams;

    /// <summary>Links that none of the fit's models describes.</summary>
    public static IReadOnlyList<(string Name, Func<SimulatedLog, double[]> Levels)> Strange { get; } =
    [
        ("a line of sight that is now and then blocked", log => log.Blocked()),
        ("two strong waves and scattering", log => log.TwoWaves()),
        ("a narrow beam", log => log.Beam()),
        ("a speed that changes", log => log.Mixed(log.Clarke(), Channel.Rayleigh(1, Spectrum.Clarke(log.Between(2, 6))))),
        ("Weibull fading", log => Scaled(log.Levels(log.Clarke()), log.Between(0.5, 1.6))),
        ("a keyhole, or Rayleigh twice", log => [.. log.Levels(log.Clarke()).Zip(log.Levels(log.Clarke()), (a, b) => a + b)]),
        ("the better of two antennas", log => log.Levels(log.Clarke().WithBranches(2, Combining.Selection))),
        ("a steady level with deep dips", log => log.Dips()),
        ("whole dB, held between updates", log => log.Held()),
        ("an obstacle that turns", log => log.Rotor()),
    ];

    /// <summary>Links that the fit has a model for.</summary>
    public static IReadOnlyList<(string Name, Func<SimulatedLog, double[]> Levels)> Own { get; } =
    [
        ("Rayleigh, Clarke", log => log.Levels(log.Clarke())),
        ("Rayleigh, Clarke, in whole dB", log => Array.ConvertAll(log.Levels(log.Clarke()), Math.Round)),
        ("Rayleigh, exponential", log => log.Levels(Channel.Rayleigh(1, log.Between(20, 200)))),
        ("Rice, Clarke", log => log.Levels(log.Rice())),
        ("Rice, a line of sight that moves", log => log.MovingSight()),
        ("Nakagami, Gaussian", log => log.Levels(Channel.Nakagami(Math.Round(log.Between(3, 6)) / 2, 1, log.Gaussian()))),
        ("Hoyt, flat", log => log.Levels(Channel.Hoyt(log.Between(0.2, 0.6), 1, Spectrum.Flat(log.DopplerHz())))),
        ("Rayleigh under shadowing that moves", log => log.Levels(log.Shadowed(log.Clarke(), log.Between(0.1, 0.4)))),
        ("gamma-gamma", log => log.Levels(log.Turbulent())),
        ("shadowing alone", log => log.Levels(log.Shadowed(Channel.Steady(1), log.Between(0.01, 0.05)))),
    ];

    private static double[] Scaled(double[] levels, double factor) => Array.ConvertAll(levels, level => factor * level);

    private static double Decibels(Complex gain) => 20 * Math.Log10(gain.Magnitude);

    /// <summary>The link's next number, which is the same in each of its runs.</summary>
    private double Between(double low, double high) => low + ((high - low) * SplitMix.Uniform(seed, numbers++));

    /// <summary>The run's next uniform number.</summary>
    private double Chance() => SplitMix.Uniform(ofRun, events++);

    private double DopplerHz() => Between(10, 60);

    private Spectrum Gaussian() => Spectrum.Gaussian(DopplerHz() / 2);

    private Channel Clarke() => Channel.Rayleigh(1, Spectrum.Clarke(DopplerHz()));

    private Channel Rice() => Channel.Rice(Between(2, 12), 1, Spectrum.Clarke(DopplerHz()));

    private Channel Shadowed(Channel channel, double time) => channel.WithShadowing(Between(3, 8)).WithShadowingTime(time);

    private Channel Turbulent() => Channel.GammaGamma(Between(3, 8), Math.Round(Between(3, 6)) / 2, 1, Gaussian())
        .WithShadowingTime(Between(0.03, 0.1), ShadowingSpectrum.Gaussian);

    private ChannelStream Stream(Channel channel, StreamOutput output) =>
        new(channel, Period, new() { Seed = ofRun + ++streams, Output = output });

    private double[] Levels(Channel channel)
    {
        double[] powers = new double[count];
        Stream(channel, StreamOutput.Levels).Read(powers);
        return Array.ConvertAll(powers, power => 10 * Math.Log10(power));
    }

    private double[] MovingSight()
    {
        double dopplerHz = DopplerHz();
        return Levels(Channel.Rice(Between(2, 8), 1, Spectrum.Clarke(dopplerHz), Between(0.3, 1) * dopplerHz));
    }

    private double[] Beam()
    {
        double width = Between(5, 30);
        return Levels(Channel.Rayleigh(1, Spectrum.FromTable([20, 20 + (Between(0.1, 0.9) * width), 20 + width], [0, 1, 0])));
    }

    private double[] Blocked() => Mixed(Rice(), Channel.Rayleigh(Math.Pow(10, -Between(0.8, 2)), Spectrum.Clarke(DopplerHz())));

    /// <summary>A Markov chain switches between two channels, and stays in the second for a shorter time.</summary>
    private double[] Mixed(Channel usual, Channel unusual)
    {
        double[][] levels = [Levels(usual), Levels(unusual)];
        double[] meanTimes = [Between(0.3, 1.5), Between(0.02, 0.2)];
        int state = 0;
        double Next(int n)
        {
            state = Chance() < Period / meanTimes[state] ? 1 - state : state;
            return levels[state][n];
        }

        return [.. Enumerable.Range(0, count).Select(Next)];
    }

    private double[] TwoWaves()
    {
        var scattered = new Complex[count];
        Stream(Channel.Rayleigh(Between(0.02, 0.2), Spectrum.Clarke(DopplerHz())), StreamOutput.Gains).Read(scattered);
        double second = Between(0.5, 1);
        double turn = Math.Tau * Between(3, 30) * Period;
        return [.. scattered.Select((gain, n) => Decibels(gain + 1 + Complex.FromPolarCoordinates(second, turn * n)))];
    }

    /// <summary>Each dip has the shape of a raised cosine, and a depth with an exponential law.</summary>
    private double[] Dips()
    {
        double[] levels = Levels(Channel.Rice(Between(100, 400), 1, Gaussian()));
        double meanTime = Between(0.2, 1);
        double meanDepth = Between(2, 6);
        int length = (int)Between(15, 80);
        for (int first = 0; first < count; first++)
        {
            double depth = Chance() < Period / meanTime ? -meanDepth * Math.Log(Chance()) : 0;
            for (int n = first; depth > 0 && n < Math.Min(count, first + length); n++)
            {
                levels[n] -= depth * Math.Pow(double.SinPi((double)(n - first) / length), 2);
            }
        }

        return levels;
    }

    private double[] Held()
    {
        double[] levels = Levels(Clarke());
        int hold = (int)Between(3, 12);
        return [.. Enumerable.Range(0, count).Select(n => Math.Round(levels[n / hold * hold]))];
    }

    private double[] Rotor()
    {
        double[] levels = Levels(Rice());
        double depth = Between(6, 15);
        double halfTurns = Between(3, 15) * Period;
        return [.. levels.Select((level, n) => level - (depth * Math.Pow(double.SinPi(halfTurns * n), 8)))];
    }
}

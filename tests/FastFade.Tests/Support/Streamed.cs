using System.Numerics;

namespace FastFade.Tests;

/// <summary>Streams from their flags, and their values as arrays.</summary>
internal static class Streamed
{
    public const string Moving = "--speed-kmh 30 --carrier-ghz 3.5";

    public const string OnEva = $"{Moving} --profile eva --bandwidth-mhz 5 --subcarriers 6";

    public const double Period = 0.001;

    public static Channel ChannelOf(string flags) => Reference.Parse($"{flags} --threshold 1 --horizon 1").Problem.Channel;

    public static ChannelStream Of(string flags, StreamOutput output = default, Backend backend = default) =>
        new(ChannelOf(flags), Period, new() { Output = output, Backend = backend });

    /// <summary>The real numbers of the next samples.</summary>
    public static double[] Next(this ChannelStream stream, int samples)
    {
        double[] values = new double[samples * stream.Numbers];
        stream.Read(values);
        return values;
    }

    public static Complex[] Gains(this ChannelStream stream, int samples)
    {
        var gains = new Complex[samples * stream.Width];
        stream.Read(gains);
        return gains;
    }

    public static Complex Phasor(double turns) => Complex.FromPolarCoordinates(1, Math.Tau * turns);
}

using System.Numerics;

namespace FastFade.Tests.Estimators.Wideband;

/// <summary>The traces of wideband channels, and the estimates about them.</summary>
internal static class Traces
{
    public static double[] Levels(Channel channel, int steps, int paths) => Values(channel, steps, paths, writesLevels: true);

    public static Complex[] Gains(Channel channel, int steps, int paths) =>
        [.. Values(channel, steps, paths, writesLevels: false).Chunk(2).Select(parts => new Complex(parts[0], parts[1]))];

    /// <summary>The first row of a command's results.</summary>
    public static Estimate FirstRow(string command)
    {
        var row = Outcome.Done($"{command} --format json").Json["results"]![0]!;
        return new((double)row["value"]!, (double)row["error"]!, (double)row["lower"]!, (double)row["upper"]!);
    }

    /// <summary>Two independent estimates agree, and the error of their difference is at most some share of the first.</summary>
    public static void Agree(Estimate expected, Estimate actual, double maxShare, double errors = Check.Errors) => Check.Unbiased(
        expected.Value,
        actual with { Error = double.Hypot(expected.Error, actual.Error) },
        maxShare * expected.Value,
        errors: errors);

    private static double[] Values(Channel channel, int steps, int paths, bool writesLevels)
    {
        List<double> values = [];
        SimulationOptions options = new() { WritesLevels = writesLevels };
        channel.Simulate(Streamed.Period, steps, paths, piece => values.AddRange(piece), options: options);
        return [.. values];
    }
}

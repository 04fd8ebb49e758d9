using FastFade.Bench.Common;
using FastFade.Bench.Results;
using MathNet.Numerics.Statistics;

namespace FastFade.Bench.Measuring;

/// <summary>
/// Compares two builds on a noisy machine. They take turns of a few milliseconds, so each pair of samples shares its noise.
/// A process can also be slow by the luck of its memory layout, so a suspect must be slower in fresh processes too.
/// </summary>
internal static class Gate
{
    private const int Pairs = 40, Confirmations = 2;

    public static Comparison Run(Func<IWorker> startOld, Func<IWorker> startNew, string filter, double minRatio)
    {
        List<Finding> findings;
        string[] added;
        using (IWorker old = startOld(), next = startNew())
        {
            string[] names = Names(old, filter);
            added = Added(old, next, filter);
            Finding Judge(string name) =>
                next.Names.Contains(name) ? Measure(old, next, name, names.Length, minRatio) : Finding.Missing(name);
            findings = [.. names.Select(Judge)];
        }

        for (int round = 0; round < Confirmations && findings.Any(finding => finding.IsSlower); round++)
        {
            using IWorker old = startOld();
            using IWorker next = startNew();
            Finding Confirm(Finding finding) =>
                finding.IsSlower ? Measure(old, next, finding.Name, findings.Count, minRatio) : finding;
            findings = [.. findings.Select(Confirm)];
        }

        return new(findings, Doubt: null) { Added = added };
    }

    /// <summary>
    /// Short turns of two builds in one benchmark: the old one's times, and the logarithm of each pair's ratio.
    /// </summary>
    public static (double[] Before, double[] LogRatios) Turns(IWorker old, IWorker next, string name, int pairs)
    {
        double[] before = new double[pairs];
        double[] logRatios = new double[pairs];
        for (int pair = 0; pair < pairs; pair++)
        {
            double early = pair % 2 == 0 ? old.Time(name) : 0;
            double after = next.Time(name);
            before[pair] = pair % 2 == 0 ? early : old.Time(name);
            logRatios[pair] = Math.Log(after / before[pair]);
        }

        return (before, logRatios);
    }

    /// <summary>The old build's benchmarks whose names hold some text.</summary>
    public static string[] Names(IWorker old, string filter) => Holding(old.Names, filter) is [_, ..] names
        ? names
        : throw new BadInputException($"No benchmark that the old build offers to a gate holds '{filter}'.");

    /// <summary>Those that only the new build has.</summary>
    public static string[] Added(IWorker old, IWorker next, string filter) => Holding(next.Names.Except(old.Names), filter);

    private static string[] Holding(IEnumerable<string> names, string filter) =>
        [.. names.Where(name => name.Contains(filter, StringComparison.OrdinalIgnoreCase))];

    private static Finding Measure(IWorker old, IWorker next, string name, int benchmarks, double minRatio)
    {
        // Counting the bytes also warms both sides up.
        long oldBytes = old.AllocatedBytes(name);
        long newBytes = next.AllocatedBytes(name);
        var (before, logRatios) = Turns(old, next, name, Pairs);
        return Finding.Of(
            name,
            before.Median(),
            Math.Exp(logRatios.Median()),
            RankTests.SignedRank(logRatios) * benchmarks,
            oldBytes,
            newBytes,
            minRatio);
    }
}

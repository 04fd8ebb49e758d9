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

    public static Comparison Run(Func<IWorker> startOld, Func<IWorker> startNew, string filter)
    {
        List<Finding> findings;
        using (IWorker old = startOld(), next = startNew())
        {
            string[] names = [.. old.Names.Where(name => name.Contains(filter, StringComparison.OrdinalIgnoreCase))];
            findings = names.Length > 0
                ? [.. names.Select(name =>
                    next.Names.Contains(name) ? Measure(old, next, name, names.Length) : Finding.Missing(name))]
                : throw new BadInputException($"No kernel of the old build holds '{filter}'.");
        }

        for (int round = 0; round < Confirmations && findings.Any(finding => finding.IsSlower); round++)
        {
            using IWorker old = startOld();
            using IWorker next = startNew();
            findings =
                [.. findings.Select(finding => finding.IsSlower ? Measure(old, next, finding.Name, findings.Count) : finding)];
        }

        return new(findings, Doubt: null);
    }

    private static Finding Measure(IWorker old, IWorker next, string name, int benchmarks)
    {
        // Counting the bytes also warms both sides up.
        long oldBytes = old.AllocatedBytes(name);
        long newBytes = next.AllocatedBytes(name);
        double[] before = new double[Pairs];
        double[] logRatios = new double[Pairs];
        for (int pair = 0; pair < Pairs; pair++)
        {
            double early = pair % 2 == 0 ? old.Time(name) : 0;
            double after = next.Time(name);
            before[pair] = pair % 2 == 0 ? early : old.Time(name);
            logRatios[pair] = Math.Log(after / before[pair]);
        }

        return Finding.Of(
            name,
            before.Median(),
            Math.Exp(logRatios.Median()),
            RankTests.SignedRank(logRatios) * benchmarks,
            oldBytes,
            newBytes);
    }
}

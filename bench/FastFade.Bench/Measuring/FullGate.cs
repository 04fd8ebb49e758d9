using FastFade.Bench.Results;
using MathNet.Numerics.Statistics;

namespace FastFade.Bench.Measuring;

/// <summary>A closer look than <see cref="Gate"/> takes, which sees a slowdown of 4%.</summary>
/// <remarks>
/// The luck of a process's memory layout moves a kernel by a few per cent, and no number of turns averages that away. So each
/// kernel is measured in several pairs of processes, and judged by the median over those.
/// </remarks>
internal static class FullGate
{
    public const double UsualRatio = 1.04;

    /// <summary>A kernel is a suspect from this far below the limit on, which leaves room for the first look's noise.</summary>
    private const double SuspectMargin = 0.015;

    /// <summary>The pairs of processes for all kernels and then for the suspects alone, and the pairs of turns in each.</summary>
    private const int FirstProcesses = 3, LaterProcesses = 9, FirstPairs = 16, LaterPairs = 30;

    public static Comparison Run(Func<IWorker> startOld, Func<IWorker> startNew, string filter, double minRatio)
    {
        string[] names;
        string[] shared;
        string[] added;
        using (IWorker old = startOld(), next = startNew())
        {
            names = Gate.Names(old, filter);
            shared = [.. names.Intersect(next.Names)];
            added = Gate.Added(old, next, filter);
        }

        // The verdict on a suspect comes from fresh processes alone, so that the bad luck which made it one does not count twice.
        Dictionary<string, Finding> first = Measure(startOld, startNew, shared, FirstProcesses, FirstPairs, minRatio);
        string[] suspects = [.. shared.Where(name => first[name].Ratio >= minRatio - SuspectMargin)];
        Dictionary<string, Finding> later = Measure(startOld, startNew, suspects, LaterProcesses, LaterPairs, minRatio);
        Finding Latest(string name) => later.GetValueOrDefault(name) ?? first.GetValueOrDefault(name) ?? Finding.Missing(name);
        return new([.. names.Select(Latest)], Doubt: null) { Added = added };
    }

    private static Dictionary<string, Finding> Measure(
        Func<IWorker> startOld, Func<IWorker> startNew, string[] names, int processes, int pairs, double minRatio)
    {
        List<(string Name, long OldBytes, long NewBytes, double[] Before, double[] LogRatios)> measurements = [];
        for (int process = 0; process < processes && names.Length > 0; process++)
        {
            using IWorker old = startOld();
            using IWorker next = startNew();
            foreach (string name in names)
            {
                // Counting the bytes also warms both sides up.
                long oldBytes = old.AllocatedBytes(name);
                long newBytes = next.AllocatedBytes(name);
                var (before, logRatios) = Gate.Turns(old, next, name, pairs);
                measurements.Add((name, oldBytes, newBytes, before, logRatios));
            }
        }

        return measurements.GroupBy(measurement => measurement.Name).ToDictionary(
            kernel => kernel.Key,
            kernel => Finding.Of(
                kernel.Key,
                kernel.SelectMany(measurement => measurement.Before).Median(),
                Math.Exp(kernel.Select(measurement => measurement.LogRatios.Median()).Median()),
                RankTests.SignedRank([.. kernel.SelectMany(measurement => measurement.LogRatios)]) * names.Length,
                kernel.Min(measurement => measurement.OldBytes),
                kernel.Min(measurement => measurement.NewBytes),
                minRatio));
    }
}

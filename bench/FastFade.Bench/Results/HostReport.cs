using System.Text.Json;
using System.Text.Json.Nodes;

namespace FastFade.Bench.Results;

/// <summary>Reads what any of BenchmarkDotNet's JSON exporters writes, so that a host can judge its own benchmarks.</summary>
internal static class HostReport
{
    /// <summary>BenchmarkDotNet subtracts its own overhead, and may so find no time at all. This stands for it, in ns.</summary>
    private const double NoTime = 1e-3;

    private static readonly JsonSerializerOptions Options = new()
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static bool Is(JsonObject fields) => fields.ContainsKey(nameof(Report.HostEnvironmentInfo));

    /// <exception cref="JsonException">A field is missing, or of another type.</exception>
    public static (MachineRecord Machine, Measurement[] Benchmarks) Read(JsonObject fields)
    {
        var (host, entries) = fields.Deserialize<Report>(Options)!;
        if (entries.Any(entry => entry is null))
        {
            throw new JsonException("A benchmark is null.");
        }

        // Several jobs run a benchmark under one full name. The name for display has the job too.
        bool hasJobs = entries.DistinctBy(entry => entry.FullName).Count() < entries.Length;
        MachineRecord machine = new(
            host.ProcessorName ?? "an unknown CPU",
            host.LogicalCoreCount ?? 0,
            InstructionSets: [host.Architecture],
            Backends: [],
            host.RuntimeVersion,
            host.OsVersion);
        return (machine, Array.ConvertAll(entries, entry => Of(hasJobs ? entry.DisplayInfo : entry.FullName, entry)));
    }

    /// <summary>A benchmark that failed has no statistics.</summary>
    private static Measurement Of(string name, Entry entry)
    {
        double[] times = entry.Statistics?.OriginalValues ?? [];
        double[] samples = Array.ConvertAll(times, time => time == 0 ? NoTime : time);
        long? bytes = entry.Memory?.BytesAllocatedPerOperation;
        return new(name, "operation", Backend: null, IsPeer: false, IsSkipped: times.Length == 0, bytes, samples)
        {
            NeverSettled = times.Contains(0),
        };
    }

    private sealed record Report(Host HostEnvironmentInfo, Entry[] Benchmarks);

    private sealed record Host(
        string OsVersion, string RuntimeVersion, string Architecture, string? ProcessorName = null, int? LogicalCoreCount = null);

    private sealed record Entry(string DisplayInfo, string FullName, Times? Statistics, Allocation? Memory = null);

    /// <summary>Nanoseconds for each operation, in each iteration that was not dropped as an outlier.</summary>
    private sealed record Times(double[] OriginalValues);

    private sealed record Allocation(long? BytesAllocatedPerOperation = null);
}

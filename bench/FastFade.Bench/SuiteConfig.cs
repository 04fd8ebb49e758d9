using System.Reflection;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace FastFade.Bench;

/// <summary>Runs every benchmark in this process, and leaves out the peers that this machine cannot run.</summary>
internal sealed class SuiteConfig : ManualConfig
{
    public SuiteConfig()
    {
        AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(4).WithIterationCount(15).AsDefault());
        AddDiagnoser(new MemoryDiagnoser(new(displayGenColumns: false)));
        AddColumnProvider(DefaultColumnProviders.Instance);
        AddColumn(StatisticColumn.Median, StatisticColumn.Min);
        AddLogger(ConsoleLogger.Default);
        AddFilter(new SimpleFilter(
            benchmark => benchmark.Descriptor.WorkloadMethod.GetCustomAttribute<PeerAttribute>()?.IsInstalled ?? true));
        WithArtifactsPath(Path.Combine("artifacts", "bench"));
    }
}

using System.Diagnostics;
using System.Reflection;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Running;
using FastFade.Bench.Benchmarks;
using FastFade.Bench.Peers;

namespace FastFade.Bench.Measuring;

/// <summary>One benchmark with its parameters. It can also be called without BenchmarkDotNet, as the gate must.</summary>
internal sealed class Case(BenchmarkCase benchmark)
{
    private Func<double>? call;

    public string Name { get; } = NameOf(benchmark);

    public string? Description => benchmark.Descriptor.WorkloadMethod.GetCustomAttribute<BenchmarkAttribute>()?.Description;

    public Type Type => benchmark.Descriptor.Type;

    public string Method => benchmark.Descriptor.WorkloadMethod.Name;

    public PeerAttribute? Peer => benchmark.Descriptor.WorkloadMethod.GetCustomAttribute<PeerAttribute>();

    public bool MustNotAllocate => Type == typeof(Kernels) && Unit != Kernels.WholeSolve;

    /// <summary>What one operation is.</summary>
    public string Unit => benchmark.Descriptor.Categories.FirstOrDefault() ?? "run";

    public string? Backend => Parameter(nameof(Kernels.Backend))?.ToString();

    public static string NameOf(BenchmarkCase benchmark) =>
        $"{benchmark.Descriptor.Type.Name}/{benchmark.Descriptor.WorkloadMethod.Name}"
        + string.Concat(benchmark.Parameters.Items.Select(item => $"/{item.Value}"));

    public object? Parameter(string name) => benchmark.Parameters.Items.FirstOrDefault(item => item.Name == name)?.Value;

    /// <summary>
    /// The bytes that a call allocates on its own thread: the least of three, as the runtime's own work only adds.
    /// </summary>
    public long AllocatedBytes() => Enumerable.Range(0, 3).Min(_ =>
    {
        Func<double> run = call ??= Prepare();
        long before = GC.GetAllocatedBytesForCurrentThread();
        run();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });

    /// <summary>Nanoseconds for each operation, over calls that last at least a given time.</summary>
    public double Time(TimeSpan min)
    {
        Func<double> run = call ??= Prepare();
        long start = Stopwatch.GetTimestamp();
        long calls = 0;
        TimeSpan elapsed;
        do
        {
            run();
            elapsed = Stopwatch.GetElapsedTime(start);
            calls += 1;
        }
        while (elapsed < min);

        return elapsed.TotalNanoseconds / calls / benchmark.Descriptor.OperationsPerInvoke;
    }

    private Func<double> Prepare()
    {
        object? instance = Activator.CreateInstance(Type);
        foreach (var item in benchmark.Parameters.Items)
        {
            Type.GetProperty(item.Name)?.SetValue(instance, item.Value);
        }

        benchmark.Descriptor.GlobalSetupMethod?.Invoke(instance, null);
        return benchmark.Descriptor.WorkloadMethod.CreateDelegate<Func<double>>(instance);
    }
}

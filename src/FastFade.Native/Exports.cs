using System.Runtime.InteropServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Estimators.Binding;
using FastFade.Native.Calls;
using FastFade.Native.Interop;

namespace FastFade.Native;

/// <summary>The functions of include/fastfade.h, which documents them.</summary>
internal static unsafe class Exports
{
    private const int InterfaceVersion = 3;

    [UnmanagedCallersOnly(EntryPoint = "fastfade_ccdf")]
    public static Status Ccdf(
        ProblemFields* problem, OptionFields* options, RowFields* rows, nuint capacity, ReportFields* report) =>
        Call.Run(options, rows, capacity, report, call => Questions.Ccdf(call, call.Problem(problem)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_margin")]
    public static Status Margin(
        ProblemFields* problem, OptionFields* options, RowFields* rows, nuint capacity, ReportFields* report) =>
        Call.Run(options, rows, capacity, report, call => call.Given.AsksForMeanTime()
            ? Questions.MarginForMeanTime(call, call.LongRun(problem, hasThreshold: false))
            : Questions.Margin(call, call.Problem(problem, hasThreshold: false)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_fades")]
    public static Status Fades(
        ProblemFields* problem, OptionFields* options, RowFields* rows, nuint capacity, ReportFields* report) =>
        Call.Run(options, rows, capacity, report, call => Questions.Fades(call, call.LongRun(problem, hasThreshold: true)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_tail")]
    public static Status Tail(
        ProblemFields* problem, OptionFields* options, RowFields* rows, nuint capacity, ReportFields* report) =>
        Call.Run(options, rows, capacity, report, call => Questions.Tail(call, call.Problem(problem)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_moments")]
    public static Status Moments(
        ProblemFields* problem, OptionFields* options, RowFields* rows, nuint capacity, ReportFields* report) =>
        Call.Run(options, rows, capacity, report, call => Questions.Moments(call, call.Problem(problem)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_gradient")]
    public static Status Gradient(
        ProblemFields* problem, OptionFields* options, RowFields* rows, nuint capacity, ReportFields* report) =>
        Call.Run(options, rows, capacity, report, call => Questions.Gradient(call, call.Problem(problem)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_rate_gradient")]
    public static Status RateGradient(
        ProblemFields* problem, OptionFields* options, RowFields* rows, nuint capacity, ReportFields* report) =>
        Call.Run(
            options, rows, capacity, report, call => Questions.RateGradient(call, call.LongRun(problem, hasThreshold: true)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_optimize")]
    public static Status Optimize(
        ProblemFields* problem, OptionFields* options, RowFields* rows, nuint capacity, ReportFields* report) =>
        Call.Run(
            options,
            rows,
            capacity,
            report,
            call => Questions.Optimize(call, call.Problem(problem)),
            [QuestionSettings.TargetMean, QuestionSettings.Cost, QuestionSettings.Bounds]);

    [UnmanagedCallersOnly(EntryPoint = "fastfade_shard")]
    public static Status Shard(
        byte* question, ProblemFields* problem, OptionFields* options, int index, int count, byte* path, ReportFields* report) =>
        Call.Run(options, null, 0, report, call =>
            Sharding.Run(call, Memory.Text(question), call.Problem(problem), new(index, count), Memory.Text(path)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_merge")]
    public static Status Merge(
        byte** files, nuint fileCount, OptionFields* options, RowFields* rows, nuint capacity, ReportFields* report) =>
        Call.Run(options, rows, capacity, report, call => Sharding.Merge(call, files, fileCount));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_fit")]
    public static Status Fit(TraceFields* trace, OptionFields* options, RowFields* rows, nuint capacity, ReportFields* report) =>
        Call.Run(options, rows, capacity, report, call => Questions.Fit(call, call.With(trace)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_simulate")]
    public static Status Simulate(
        ProblemFields* problem, OptionFields* options, double* values, nuint capacity, ReportFields* report) =>
        Call.Run(
            options,
            values,
            capacity,
            report,
            call => Sampling.Simulate(call, call.With(problem, readsThreshold: false)),
            RunSettings.Trace);

    [UnmanagedCallersOnly(EntryPoint = "fastfade_rare_paths")]
    public static Status RarePaths(
        ProblemFields* problem, OptionFields* options, double* values, nuint capacity, ReportFields* report) =>
        Call.Run(options, values, capacity, report, call => Sampling.RarePaths(call, call.Problem(problem)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_normals")]
    public static Status Normals(OptionFields* options, double* values, nuint count, ReportFields* report) =>
        Call.Run(options, values, count, report, call => Sampling.Normals(call, count));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_info")]
    public static Status Info(MachineFields* machine, ReportFields* report) => Call.Run(null, null, 0, report, call =>
    {
        Require.That(Memory.IsWhole(machine), nameof(machine), "Start it from fastfade_new_machine().");
        MachineFields whole = new() { InterfaceVersion = InterfaceVersion, StreamVersion = Machine.StreamVersion };
        Memory.Write(Machine.Version, whole.Version, 64);
        Memory.Write(Machine.Cpu, whole.Cpu, 64);
        Memory.Write(Machine.DefaultBackend.Word(), whole.Backend, 8);
        Memory.CopyOut(&whole, machine);
        return call.Finish(Machine.DefaultBackend, paths: 0);
    });
}

using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FastFade.Bench.Benchmarks;
using FastFade.Bench.Common;
using FastFade.Bench.Results;
using Perfolizer.Horology;

namespace FastFade.Bench.Measuring;

/// <summary>Chooses benchmarks, and runs them under BenchmarkDotNet in this process, so that no source is needed.</summary>
internal static class Suite
{
    private const int Samples = 15;

    private static readonly Type[] Types =
    [
        typeof(Kernels), typeof(MainJob), typeof(Solvers), typeof(Links), typeof(Streams), typeof(BackwardSweep),
        typeof(OneSystem),
    ];

    /// <summary>The benchmarks of a profile that a filter names. Where it names only others, it gets those.</summary>
    public static Case[] Select(Profile profile, string? filter) => OfProfile(profile, Named(filter)) is [_, ..] cases
        ? cases
        : throw new BadInputException($"No benchmark's name holds '{filter}'.");

    /// <summary>The same for the quick profile, with no peer, and nothing that needs more than a gate's one core.</summary>
    public static Case[] ForGate(string? filter) => OfProfile(
        Profile.Quick, Named(filter).Where(each => each.Peer is null && each.Method != nameof(MainJob.TwoThreads)));

    public static ResultFile Run(Case[] cases, Profile profile)
    {
        Case[] runnable = [.. cases.Where(each => each.Peer?.IsInstalled ?? true)];
        HashSet<Case> restless = profile == Profile.Dry ? [] : [.. runnable.Where(each => !WarmUp.Settles(each.Time))];
        Dictionary<string, double[]> samples = profile == Profile.Dry
            ? runnable.ToDictionary(each => each.Name, each => new[] { each.Time(TimeSpan.Zero) })
            : Measure(runnable, profile);
        Measurement[] measurements =
        [
            .. cases.Select(each => new Measurement(
                each.Name,
                each.Unit,
                each.Backend,
                IsPeer: each.Peer is not null,
                IsSkipped: !runnable.Contains(each),
                AllocatedBytes: each.Peer is null ? each.AllocatedBytes() : 0,
                runnable.Contains(each) ? samples[each.Name] : [])
            {
                Description = each.Description,
                NeverSettled = restless.Contains(each),
            }),
        ];
        return ResultFile.Of(measurements);
    }

    private static IEnumerable<Case> Named(string? filter) => Types
        .SelectMany(type => BenchmarkConverter.TypeToBenchmarks(type).BenchmarksCases)
        .Select(benchmark => new Case(benchmark))
        .Where(each => each.Name.Contains(filter ?? "", StringComparison.OrdinalIgnoreCase));

    private static Case[] OfProfile(Profile profile, IEnumerable<Case> cases)
    {
        static bool IsQuick(Case each) =>
            each.Parameter(nameof(MainJob.Paths)) is MainJob.FewPaths || (each.Type == typeof(Streams) && each.Peer is null);
        bool IsOfProfile(Case each) =>
            profile == Profile.Full || each.Type == typeof(Kernels) || (profile == Profile.Quick && IsQuick(each));
        Case[] all = [.. cases];
        return all.Any(IsOfProfile) ? Array.FindAll(all, IsOfProfile) : all;
    }

    private static Dictionary<string, double[]> Measure(Case[] cases, Profile profile)
    {
        // The benchmarks are warm already. A collection of all the workspaces before each sample would outlast a quick one.
        Job job = Job.Default.WithToolchain(new InProcessEmitToolchain(TimeSpan.FromMinutes(10), logOutput: false))
            .WithIterationTime(TimeInterval.FromMilliseconds(profile == Profile.Quick ? 25 : 250))
            .WithUnrollFactor(1).WithMinInvokeCount(1).WithEvaluateOverhead(false)
            .WithOutlierMode(Perfolizer.Mathematics.OutlierDetection.OutlierMode.DontRemove)
            .WithWarmupCount(1).WithIterationCount(Samples).WithGcForce(false);
        HashSet<string> names = [.. cases.Select(each => each.Name)];
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("fastfade-bench");
        try
        {
            ManualConfig config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance)
                .AddFilter(new SimpleFilter(benchmark => names.Contains(Case.NameOf(benchmark))))
                .WithOptions(ConfigOptions.DisableLogFile).WithArtifactsPath(scratch.FullName);
            Console.Error.WriteLine($"Measuring {cases.Length} benchmarks. Keep the machine quiet.");
            return BenchmarkRunner.Run([.. cases.Select(each => each.Type).Distinct()], config).SelectMany(
                summary => summary.Reports)
                .ToDictionary(
                    report => Case.NameOf(report.BenchmarkCase),
                    report => report.GetResultRuns().Select(run => run.Nanoseconds / run.Operations).ToArray() is [_, ..] samples
                        ? samples
                        : throw new InvalidOperationException(
                            $"{Case.NameOf(report.BenchmarkCase)} failed, or gave a wrong result."));
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}

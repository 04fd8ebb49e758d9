using System.ComponentModel;
using System.Diagnostics;
using FastFade.Bench.Common;

namespace FastFade.Bench.Measuring;

/// <summary>
/// A build of this tool: one that exists, or one made from a git revision in a folder that is deleted afterwards.
/// </summary>
internal sealed class Build : IDisposable
{
    private const string Assembly = "FastFade.Bench.dll", Project = "bench/FastFade.Bench";

    private readonly Lazy<string> assembly;
    private DirectoryInfo? scratch;

    private Build(string existing) => assembly = new(existing);

    private Build(string repository, string commit, string name, TextWriter log) => assembly = new(() =>
    {
        log.WriteLine($"Building {name}.");
        return Compile(repository, commit, $"{name} could not be built");
    });

    /// <summary>Finds a build. A revision is compiled when it is first started.</summary>
    public static Build Find(string folderOrRevision, string repository, TextWriter log)
    {
        if (AssemblyIn(folderOrRevision) is { } existing)
        {
            return new(existing);
        }

        const string Ways =
            "Give two folders in which fastfade-bench is installed, or name a clone of FastFade with --repository. "
            + "To judge benchmarks of your own, give compare their JSON from BenchmarkDotNet";
        string neither = $"'{folderOrRevision}' is neither a folder with {Assembly} nor a revision of FastFade";
        string top = Run($"{neither}. {Ways}", "git", ["-C", repository, "rev-parse", "--show-toplevel"]);
        string commit =
            Run(neither, "git", ["-C", top, "rev-parse", "--verify", "--end-of-options", $"{folderOrRevision}^{{commit}}"]);
        bool hasProject = Run(neither, "git", ["-C", top, "ls-tree", commit, Project]).Length > 0;
        return hasProject
            ? new(top, commit, folderOrRevision, log)
            : throw new BadInputException($"{neither}: in {top} it has no {Project}. {Ways}.");
    }

    public IWorker Start(string filter) => new Worker(assembly.Value, filter);

    public void Dispose() => scratch?.Delete(recursive: true);

    /// <summary>The SDK installs a tool some levels below the folder .store of its tool path.</summary>
    private static string? AssemblyIn(string folder)
    {
        string direct = Path.Combine(folder, Assembly);
        string store = Path.Combine(folder, ".store", "fastfade.bench");
        if (File.Exists(direct))
        {
            return direct;
        }

        return Directory.Exists(store) ? Directory.GetFiles(store, Assembly, SearchOption.AllDirectories).FirstOrDefault() : null;
    }

    private string Compile(string repository, string commit, string failure)
    {
        scratch = Directory.CreateTempSubdirectory("fastfade-gate");
        string source = Path.Combine(scratch.FullName, "source");
        string output = Path.Combine(scratch.FullName, "build");
        Run(failure, "git", ["clone", "--quiet", "--shared", "--no-checkout", repository, source]);
        Run(failure, "git", ["-C", source, "checkout", "--quiet", commit]);

        // The analysers change no code, and take most of a build's time.
        string[] quietly = ["--disable-build-servers", "--nologo", "-clp:ErrorsOnly;NoSummary", "-p:RunAnalyzers=false"];
        Run(failure, "dotnet", ["build", Path.Combine(source, Project), "-c", "Release", "-o", output, .. quietly]);
        return Path.Combine(output, Assembly);
    }

    private static string Run(string failure, string program, string[] arguments)
    {
        try
        {
            using Process process =
                Process.Start(
                    new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })
                ?? throw new Win32Exception();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output.Trim()
                : throw new BadInputException($"{failure}. {(output + errors.Result).Trim()}");
        }
        catch (Win32Exception)
        {
            throw new BadInputException($"{failure}: {program} is not installed.");
        }
    }
}

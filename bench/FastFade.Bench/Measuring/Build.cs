using System.ComponentModel;
using System.Diagnostics;
using FastFade.Bench.Common;

namespace FastFade.Bench.Measuring;

/// <summary>
/// A build of this tool: one that exists, or one made from a git revision in a folder that is deleted afterwards.
/// </summary>
internal sealed class Build(string folder, DirectoryInfo? scratch) : IDisposable
{
    private const string Assembly = "FastFade.Bench.dll";

    public static Build Find(string folderOrRevision, TextWriter log)
    {
        if (File.Exists(Path.Combine(folderOrRevision, Assembly)))
        {
            return new(folderOrRevision, scratch: null);
        }

        string commit = Run(
            $"'{folderOrRevision}' is neither a folder with {Assembly} nor a git revision",
            "git",
            ["rev-parse", "--verify", "--end-of-options", $"{folderOrRevision}^{{commit}}"]);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("fastfade-gate");
        string source = Path.Combine(scratch.FullName, "source");
        string output = Path.Combine(scratch.FullName, "build");
        string failure = $"{folderOrRevision} could not be built";
        try
        {
            log.WriteLine($"Building {folderOrRevision}.");
            Run(
                failure,
                "git",
                ["clone", "--quiet", "--shared", "--no-checkout", Run(failure, "git", ["rev-parse", "--show-toplevel"]), source]);
            Run(failure, "git", ["-C", source, "checkout", "--quiet", commit]);
            string project = Path.Combine(source, "bench", "FastFade.Bench");
            Run(failure, "dotnet", ["build", project, "-c", "Release", "-o", output, "--disable-build-servers"]);
            return new(output, scratch);
        }
        catch
        {
            scratch.Delete(recursive: true);
            throw;
        }
    }

    public IWorker Start() => new Worker(Path.Combine(folder, Assembly));

    public void Dispose() => scratch?.Delete(recursive: true);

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

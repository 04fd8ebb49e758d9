using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace FastFade.Bench.Peers;

/// <summary>
/// A program from bench/peers in a process of its own. It prints "ready", then answers each line of input with one
/// number, and ends with its input. So a measurement covers its work, and none of its start-up.
/// </summary>
internal sealed class Peer(Process process)
{
    /// <summary>Debian's own Python comes second, for machines where another one without NumPy is first on the path.</summary>
    private static readonly string[] Pythons = ["python3", "/usr/bin/python3"];

    private static readonly Dictionary<string, Peer?> Started = [];

    /// <summary>The running peer, or null where this machine cannot run it.</summary>
    public static Peer? Of(string file)
    {
        if (!Started.TryGetValue(file, out Peer? peer))
        {
            string source = Path.Combine(AppContext.BaseDirectory, "peers", file);
            peer = file.EndsWith(".py", StringComparison.Ordinal)
                ? Pythons.Select(python => Start(python, source)).FirstOrDefault(started => started is not null)
                : Compile(source);
            Started[file] = peer;
            if (peer is null)
            {
                Console.Error.WriteLine($"Skipping the peer {file}: this machine cannot run it.");
            }
        }

        return peer;
    }

    /// <summary>Has a peer do its work once.</summary>
    public static double Ask(string file, string request) =>
        (Of(file) ?? throw new InvalidOperationException($"This machine cannot run {file}.")).Ask(request);

    /// <summary>The first line of a C++ peer holds its compiler flags. They follow the source, as a library must.</summary>
    private static Peer? Compile(string source)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("fastfade-bench");
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
        string program = Path.Combine(folder.FullName, "peer");
        string mkl = Environment.GetEnvironmentVariable("MKLROOT") ?? "/usr";
        var flags = File.ReadLines(source).First().Split(' ')[2..].Select(
            flag => flag.Replace("$MKLROOT", mkl, StringComparison.Ordinal));
        using Process? compiler = Launch("g++", [source, .. flags, "-o", program]);
        compiler?.StandardError.ReadToEnd();
        compiler?.WaitForExit();
        return compiler?.ExitCode == 0 ? Start(program) : null;
    }

    private static Peer? Start(string program, params string[] arguments) =>
        Launch(program, arguments) is { } process && process.StandardOutput.ReadLine() == "ready" ? new(process) : null;

    private static Process? Launch(string program, string[] arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1" },
            });
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private double Ask(string request)
    {
        process.StandardInput.WriteLine(request);
        return double.Parse(
            process.StandardOutput.ReadLine() ?? throw new IOException($"The peer stopped: {process.StandardError.ReadToEnd()}"),
            CultureInfo.InvariantCulture);
    }
}

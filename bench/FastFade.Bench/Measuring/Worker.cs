using System.Diagnostics;
using System.Globalization;
using FastFade.Bench.Common;

namespace FastFade.Bench.Measuring;

/// <summary>
/// Both ends of the gate's protocol, which builds of different ages share. The worker prints a greeting and its
/// benchmarks' names on one line. It then answers "bytes NAME" and "time NAME" with one number each.
/// </summary>
internal sealed class Worker : IWorker
{
    private const string Greeting = "fastfade-bench-worker-1";

    /// <summary>It passes the gate's filter on. An older worker would refuse an argument, but ignores a variable.</summary>
    private const string FilterVariable = "FASTFADE_BENCH_FILTER";

    /// <summary>Short enough that a neighbour's load hardly changes between the two sides of a pair.</summary>
    private static readonly TimeSpan SampleTime = TimeSpan.FromMilliseconds(3);

    private readonly Process process;

    public Worker(string assembly, string filter)
    {
        process = Process.Start(new ProcessStartInfo("dotnet", [assembly, "serve"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,

            // Code that is compiled again in the background would change speed in the middle of a comparison.
            Environment = { ["DOTNET_TieredCompilation"] = "0", [FilterVariable] = filter },
        }) ?? throw new IOException("dotnet did not start.");
        Names = process.StandardOutput.ReadLine()?.Split(' ') is [Greeting, .. var names]
            ? names
            : throw new BadInputException($"{assembly} is not a build that this gate can measure.");

        OneCore.Pin(process);
    }

    public IReadOnlyList<string> Names { get; }

    public static void Serve(TextReader input, TextWriter output)
    {
        var cases = Suite.ForGate(Environment.GetEnvironmentVariable(FilterVariable)).ToDictionary(each => each.Name);
        output.WriteLine(string.Join(' ', cases.Keys.Prepend(Greeting)));
        while (input.ReadLine()?.Split(' ') is [var request, var name])
        {
            output.WriteLine(request == "bytes" ? cases[name].AllocatedBytes() : cases[name].Time(SampleTime));
        }
    }

    public long AllocatedBytes(string name) => (long)Ask($"bytes {name}");

    public double Time(string name) => Ask($"time {name}");

    public void Dispose()
    {
        process.StandardInput.Close();
        process.WaitForExit();
        process.Dispose();
    }

    private double Ask(string request)
    {
        process.StandardInput.WriteLine(request);
        return double.Parse(
            process.StandardOutput.ReadLine() ?? throw new IOException(
                $"A build stopped at '{request}'."), CultureInfo.InvariantCulture);
    }
}

using System.CommandLine;
using System.Runtime.InteropServices;

namespace FastFade.Cli;

/// <summary><c>fastfade info</c>: what FastFade finds on this machine.</summary>
internal sealed class InfoCommand : Command
{
    private readonly Choice<Format> format = Report.FormatFlag();

    public InfoCommand(Terminal terminal)
        : base("info", "The CPU, its back ends, the linear-algebra provider and the version.")
    {
        Add(format);
        SetAction(parsed => Run(format.Read(parsed), terminal.Output));
    }

    private void Run(Format form, TextWriter output)
    {
        Choice<Backend> backends = RunFlags.BackendFlag();
        Fields facts = new()
        {
            { "version", Machine.Version },
            { "streamVersion", Machine.StreamVersion },
            { "cpu", Machine.Cpu },
            { "cores", Environment.ProcessorCount },
            { "backend", backends.WordFor(Machine.DefaultBackend) },
            { "backends", Machine.AvailableBackends.Select(backends.WordFor) },
            { "linearAlgebra", Machine.LinearAlgebraProvider },
            { "runtime", $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}" },
        };

        Report.WriteFacts(output, Name, facts, form);
    }
}

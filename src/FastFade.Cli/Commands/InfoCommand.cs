using System.CommandLine;
using System.Runtime.InteropServices;
using FastFade.Cli.Flags;
using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Core.Catalogue;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade info</c>: what FastFade finds on this machine.</summary>
internal sealed class InfoCommand : Command
{
    public InfoCommand(Terminal terminal)
        : base("info", "The CPU, its back ends, the linear-algebra provider and the version.")
    {
        Add(new Flag(ReportFlags.FormatSetting));
        SetAction(parsed => Run(ReportFlags.FormatOf(parsed), terminal.Output));
    }

    private void Run(Format form, TextWriter output)
    {
        Fields facts = new()
        {
            { "version", Machine.Version },
            { "streamVersion", Machine.StreamVersion },
            { "cpu", Machine.Cpu },
            { "cores", Environment.ProcessorCount },
            { "backend", Machine.DefaultBackend.Word() },
            { "backends", Machine.AvailableBackends.Select(backend => backend.Word()) },
            { "linearAlgebra", Machine.LinearAlgebraProvider },
            { "runtime", $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}" },
        };

        Report.WriteFacts(output, Name, facts, form);
    }
}

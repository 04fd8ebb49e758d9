using System.CommandLine;
using System.CommandLine.Invocation;
using FastFade.Cli.Shell;

namespace FastFade.Cli.Commands;

/// <summary><c>--version</c>. The parser's own action asks the entry assembly, which the command with no .NET lacks.</summary>
internal sealed class VersionAction : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        parseResult.InvocationConfiguration.Output.WriteLine(Machine.Version);
        return ExitCode.Done;
    }
}

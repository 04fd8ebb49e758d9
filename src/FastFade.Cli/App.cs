using System.CommandLine;

namespace FastFade.Cli;

/// <summary>Parses the command line, runs one command, and turns each kind of failure into its exit code.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal)
    {
        RootCommand root = new("How long a wireless channel spends in a fade.")
        {
            new CcdfCommand(terminal),
            new TailCommand(terminal),
            new MarginCommand(terminal),
            new MomentsCommand(terminal),
            new GradientCommand(terminal),
            new OptimizeCommand(terminal),
            new SimulateCommand(terminal),
            new FitCommand(terminal),
            new MergeCommand(terminal),
            new InfoCommand(terminal),
        };

        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        try
        {
            int code = parsed.Action is System.CommandLine.Invocation.ParseErrorAction
                ? throw new RefusedException(ParseFault.Describe(parsed))
                : parsed.Invoke(
                    new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            terminal.Output.Flush();
            return code;
        }
        catch (Exception refusal) when (refusal is RefusedException or InvalidDataException or UnauthorizedAccessException)
        {
            return Fail(ExitCode.Refused, refusal.Message);
        }
        catch (ArgumentException refusal) when (FlagNames.Of(refusal.ParamName, parsed) is { } flag)
        {
            return Fail(ExitCode.Refused, RefusedException.From(refusal, flag).Message);
        }
        catch (OperationCanceledException)
        {
            return Fail(ExitCode.Failed, "Interrupted.");
        }
        catch (Exception failure) when (failure is IOException or OutOfMemoryException)
        {
            return Fail(ExitCode.Failed, failure.Message);
        }
        catch (Exception failure)
        {
            // Any other exception is a fault in FastFade, and its trace belongs in the bug report.
            terminal.Error.WriteLine($"error: {failure}");
            return ExitCode.Failed;
        }

        int Fail(int code, string message)
        {
            terminal.Error.WriteLine($"error: {Plain.Text(message)}");
            return code;
        }
    }
}

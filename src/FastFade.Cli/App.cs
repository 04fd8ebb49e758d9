using System.CommandLine;
using FastFade.Cli.Commands;
using FastFade.Cli.Flags;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Text;
using FastFade.Estimators.Binding;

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
            new FadesCommand(terminal),
            new MarginCommand(terminal),
            new MomentsCommand(terminal),
            new GradientCommand(terminal),
            new OptimizeCommand(terminal),
            new SimulateCommand(terminal),
            new ApplyCommand(terminal),
            new FitCommand(terminal),
            new MergeCommand(terminal),
            new InfoCommand(terminal),
        };

        root.Options.OfType<VersionOption>().Single().Action = new VersionAction();
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            {
                return Fail(ExitCode.Refused, ParseFault.Describe(parsed));
            }

            int code = parsed.Invoke(
                new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            terminal.Output.Flush();
            return code;
        }
        catch (Exception failure) when (SystemLimits.IsOutOfMemory(failure))
        {
            return Fail(ExitCode.Failed, SystemLimits.OutOfMemory);
        }
        catch (Exception failure) when (SystemLimits.IsFileTooLarge(failure))
        {
            return Fail(ExitCode.Failed, SystemLimits.FileTooLarge);
        }
        catch (Exception refusal) when (refusal is RefusedException or InvalidDataException or UnauthorizedAccessException)
        {
            return Fail(ExitCode.Refused, refusal.Message, (refusal as RefusedException)?.Suggestion);
        }
        catch (ArgumentException refusal) when (Explain(refusal, parsed) is { } message)
        {
            return Fail(ExitCode.Refused, message);
        }
        catch (OperationCanceledException)
        {
            return Fail(ExitCode.Failed, "Interrupted.");
        }
        catch (IOException failure)
        {
            return Fail(ExitCode.Failed, failure.Message);
        }
        catch (Exception failure)
        {
            // Any other exception is a fault in FastFade, and its trace belongs in the bug report.
            terminal.Error.WriteLine($"error: {failure}");
            return ExitCode.Failed;
        }

        int Fail(int code, string message, string? suggestion = null)
        {
            terminal.Error.WriteLine($"error: {TerminalSafeText.Of(message)}");
            if (suggestion is not null)
            {
                terminal.Error.WriteLine($"  {TerminalSafeText.Of(suggestion)}");
            }

            return code;
        }
    }

    /// <summary>Words an argument error by the flag or file that caused it. Null if no input of the user's matches.</summary>
    private static string? Explain(ArgumentException refusal, ParseResult parsed)
    {
        string? culprit = refusal.ParamName switch
        {
            "shard" or "shards" => parsed.CommandResult.Command is MergeCommand ? "merge" : "--shard",
            "out" => "--out",
            "trace" => FitCommand.FileOf(parsed),
            _ => null,
        };
        IEnumerable<Setting> settings = [.. QuestionSettings.All, ReportFlags.FormatSetting, GradientCommand.Of, Sweep.Setting];
        return culprit is null ? parsed.Given().Explain(refusal, settings) : $"{culprit}: {refusal.Cause()}";
    }
}

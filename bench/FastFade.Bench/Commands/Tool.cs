using System.CommandLine;
using FastFade.Bench.Common;
using FastFade.Bench.Measuring;
using FastFade.Bench.Results;
using FastFade.Core.Files;

namespace FastFade.Bench.Commands;

/// <summary>
/// The command line of <c>fastfade-bench</c>. Results go to the output, and everything else to the error stream.
/// </summary>
internal static class Tool
{
    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        RootCommand root = new("Measures FastFade, gates regressions and compares CPUs.")
        {
            RunCommand(output),
            VerdictCommands.Compare(output),
            VerdictCommands.Gate(output, error),
            TableCommand(output, error),
            ExportCommand(output),
            ManualCommands.Study(output),
            ManualCommands.Refresh(),
            ServeCommand(),
        };
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args);
        try
        {
            return parsed.Action is System.CommandLine.Invocation.ParseErrorAction
                ? throw new BadInputException(parsed.Errors[0].Message)
                : parsed.Invoke(new() { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception refusal) when (refusal is BadInputException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"error: {refusal.Message}");
            return (int)Verdict.BadInput;
        }
    }

    private static Command RunCommand(TextWriter output)
    {
        Option<Profile> profile = new("--profile") { Description = "Default: quick. Dry checks allocations, and no times." };
        Option<string> filter = Flags.Filter();
        Option<string> file = new("--out") { Description = "Where to write every sample, as JSON." };
        Command command = new("run", "Runs the suite.") { profile, filter, file };
        command.SetAction(parsed =>
        {
            string? path = parsed.GetValue(file);
            Flags.CheckOutput(file, path, inputs: []);
            Case[] cases = Suite.Select(parsed.GetValue(profile), parsed.GetValue(filter));
            ResultFile results = Suite.Run(cases, parsed.GetValue(profile));
            bool isDry = parsed.GetValue(profile) == Profile.Dry;
            output.Write(isDry ? ResultTable.Allocations(results) : ResultTable.Markdown([("this machine", results)]));
            if (path is not null)
            {
                results.Write(path);
            }

            string[] allocating = [.. cases.Zip(results.Benchmarks)
                .Where(each => each.First.MustNotAllocate && each.Second.AllocatedBytes > 0).Select(each => each.First.Name)];
            Array.ForEach(allocating, name => output.WriteLine($"{name} allocates, and must not."));
            return (int)(allocating.Length > 0 ? Verdict.Regression : Verdict.Pass);
        });
        return command;
    }

    private static Command TableCommand(TextWriter output, TextWriter error)
    {
        Argument<string[]> files = new("FILE") { Arity = ArgumentArity.OneOrMore };
        Option<string> chart =
            new("--chart") { Description = "Where to draw the fused estimator's time on each back end, as SVG." };
        Command command = new("table", "Sets result files side by side.") { files, chart };
        command.SetAction(parsed =>
        {
            string[] inputs = Wildcards.Expand(parsed.GetRequiredValue(files));
            string? path = parsed.GetValue(chart);
            Flags.CheckOutput(chart, path, inputs);
            ResultFile[] read = Array.ConvertAll(inputs, ResultFile.Read);
            output.Write(ResultTable.Markdown([.. read.Zip(inputs, (file, name) => ($"{file.Machine.Cpu}: {name}", file))]));
            if (ResultTable.CommitWarning(read) is { } warning)
            {
                error.WriteLine($"warning: {warning}");
            }

            // A bar's label has little room, so it names its file only where two share a CPU.
            bool hasTwins = read.DistinctBy(file => file.Machine.Cpu).Count() < read.Length;
            (string, ResultFile)[] results = [.. read.Zip(inputs, (file, name) => (hasTwins ? name : file.Machine.Cpu, file))];
            if (path is not null)
            {
                OutputPlace.WriteText(path, svg => svg.Write(ResultChart.Svg(results)));
            }
        });
        return command;
    }

    private static Command ExportCommand(TextWriter output)
    {
        Argument<string> file = new("FILE");
        Option<string> format =
            new Option<string>("--format") { Required = true }.AcceptOnlyFromAmong([.. ResultExport.Formats.Keys]);
        Command command = new("export", "Prints a result file as a service that charts history reads it.") { file, format };
        command.SetAction(parsed =>
            output.Write(ResultExport.Formats[parsed.GetRequiredValue(format)](ResultFile.Read(parsed.GetRequiredValue(file)))));
        return command;
    }

    private static Command ServeCommand()
    {
        Command command = new("serve", "Answers a gate's requests.") { Hidden = true };
        command.SetAction(_ => Worker.Serve(Console.In, Console.Out));
        return command;
    }
}

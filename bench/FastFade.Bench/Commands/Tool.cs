using System.CommandLine;
using FastFade.Bench.Common;
using FastFade.Bench.Measuring;
using FastFade.Bench.Results;
using FastFade.Bench.Studies;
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
            CompareCommand(output),
            GateCommand(output, error),
            TableCommand(output),
            ExportCommand(output),
            StudyCommand(output),
            FiguresCommand(),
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

    private static Option<string> FilterFlag() =>
        new("--filter") { Description = "Only the benchmarks whose names hold this text: the profile's, or else any." };

    /// <summary>Refuses a place that cannot be written, or that holds an input.</summary>
    private static void CheckOutput(Option flag, string? path, string[] inputs)
    {
        if (path is null)
        {
            return;
        }

        if (OutputPlace.UnsupportedReason(path) is { } reason)
        {
            throw new BadInputException($"{flag.Name}: {reason}");
        }

        if (FileIdentity.ReplacedBy(path, inputs) is { } input)
        {
            throw new BadInputException($"{flag.Name}: '{path}' would replace the input '{input}'. Choose another name.");
        }
    }

    private static Command RunCommand(TextWriter output)
    {
        Option<Profile> profile = new("--profile") { Description = "Default: quick. Dry checks allocations, and no times." };
        Option<string> filter = FilterFlag();
        Option<string> file = new("--out") { Description = "Where to write every sample, as JSON." };
        Command command = new("run", "Runs the suite.") { profile, filter, file };
        command.SetAction(parsed =>
        {
            string? path = parsed.GetValue(file);
            CheckOutput(file, path, inputs: []);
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

    private static Command CompareCommand(TextWriter output)
    {
        Argument<string> before = new("OLD");
        Argument<string> after = new("NEW");
        Command command =
            new("compare", "Compares two result files. Exits with 0 pass, 1 regression, 2 bad input, 3 inconclusive.")
        {
            before,
            after,
        };
        command.SetAction(parsed =>
            Comparison.Of(ResultFile.Read(parsed.GetRequiredValue(before)), ResultFile.Read(parsed.GetRequiredValue(after)))
                .Print(output));
        return command;
    }

    private static Command GateCommand(TextWriter output, TextWriter error)
    {
        const string Side = "A folder that holds a build of this tool, or a git revision of the current repository.";
        Argument<string> before = new("OLD") { Description = Side };
        Argument<string> after = new("NEW") { Description = Side };
        Option<string> filter = FilterFlag();
        Option<string> profile = new Option<string>("--profile")
        {
            Description = "quick, the default, sees a slowdown of 8%. full takes a few times as long, and sees 4%.",
        }.AcceptOnlyFromAmong("quick", "full");
        Command command = new("gate", "Measures two builds in turn on this machine. Its exit codes are those of compare.")
        {
            before,
            after,
            filter,
            profile,
        };
        command.SetAction(parsed =>
        {
            using Build old = Build.Find(parsed.GetRequiredValue(before), error);
            using Build next = Build.Find(parsed.GetRequiredValue(after), error);
            string wanted = parsed.GetValue(filter) ?? "";
            bool isFull = parsed.GetValue(profile) == "full";
            return (isFull ? FullGate.Run(old.Start, next.Start, wanted) : Gate.Run(old.Start, next.Start, wanted)).Print(output);
        });
        return command;
    }

    private static Command TableCommand(TextWriter output)
    {
        Argument<string[]> files = new("FILE") { Arity = ArgumentArity.OneOrMore };
        Option<string> chart =
            new("--chart") { Description = "Where to draw the fused estimator's time on each back end, as SVG." };
        Command command = new("table", "Sets result files side by side.") { files, chart };
        command.SetAction(parsed =>
        {
            string[] inputs = Wildcards.Expand(parsed.GetRequiredValue(files));
            string? path = parsed.GetValue(chart);
            CheckOutput(chart, path, inputs);
            ResultFile[] read = Array.ConvertAll(inputs, ResultFile.Read);
            output.Write(ResultTable.Markdown([.. read.Zip(inputs, (file, name) => ($"{file.Machine.Cpu}: {name}", file))]));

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

    private static Command FiguresCommand()
    {
        Argument<string> folder = new("BASELINES");
        Argument<string[]> pages = new("PAGE") { Arity = ArgumentArity.OneOrMore };
        Command command = new("figures", "Writes the marked tables of some pages again.") { folder, pages };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            foreach (string page in Wildcards.Expand(parsed.GetRequiredValue(pages)))
            {
                string refreshed = Figures.Refresh(File.ReadAllText(page), parsed.GetRequiredValue(folder));
                OutputPlace.WriteText(page, text => text.Write(refreshed));
            }
        });
        return command;
    }

    private static Command StudyCommand(TextWriter output)
    {
        Option<string> file = new("--out") { Description = "peers: where to write every turn, as a result file." };
        void Peers(string? path)
        {
            ResultFile results = PeerStudy.Run();
            output.Write(Figures.Ratios(results, isShown: _ => true));
            if (path is not null)
            {
                results.Write(path);
            }
        }

        Dictionary<string, Action> studies = new()
        {
            ["choice"] = ChoiceStudy.Run,
            ["coverage"] = CoverageStudy.Run,
            ["filter"] = FilterStudy.Run,
            ["fit"] = FitStudy.Run,
            ["gradients"] = GradientStudy.Run,
            ["links"] = LinkStudy.Run,
            ["methods"] = MethodStudy.Run,
            ["precision"] = PrecisionStudy.Run,
            ["projection"] = ProjectionStudy.Run,
            ["questions"] = QuestionStudy.Run,
            ["refusals"] = RefusalStudy.Run,
            ["scaling"] = ScalingStudy.Run,
            ["wideband"] = WidebandStudy.Run,
            ["wideband-coverage"] = WidebandCoverageStudy.Run,
        };
        Argument<string> name = new Argument<string>("NAME").AcceptOnlyFromAmong([.. studies.Keys.Append("peers").Order()]);
        Command command = new("study", "Prints one of the manual's tables.") { name, file };
        command.SetAction(parsed =>
        {
            string? path = parsed.GetValue(file);
            CheckOutput(file, path, inputs: []);
            if (!studies.TryGetValue(parsed.GetRequiredValue(name), out Action? study))
            {
                Peers(path);
                return;
            }

            (path is null ? study : throw new BadInputException("--out: Only peers has a result file."))();
        });
        return command;
    }

    private static Command ServeCommand()
    {
        Command command = new("serve", "Answers a gate's requests.") { Hidden = true };
        command.SetAction(_ => Worker.Serve(Console.In, Console.Out));
        return command;
    }
}

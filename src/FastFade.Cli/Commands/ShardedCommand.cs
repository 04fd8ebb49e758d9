using System.CommandLine;
using FastFade.Cli.Flags;
using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Cli.Storage;
using FastFade.Core.Binding;
using FastFade.Estimators.Batching;

namespace FastFade.Cli.Commands;

/// <summary>A command whose work can also be split into shards, which <see cref="MergeCommand"/> joins.</summary>
internal abstract class ShardedCommand(string name, string help, Terminal terminal) : ProblemCommand(name, help, terminal)
{
    protected ShardFlag ShardFlag { get; } = new();

    protected abstract Shard PlanShard(GivenSettings given, FadeProblem problem, ShardIndex share);

    protected override int Run(ParseResult parsed)
    {
        if (ShardFlag.Read(parsed, ReportFlags.Out.Text(parsed), Terminal) is not { } file)
        {
            return base.Run(parsed);
        }

        if (PlotFlag.Text(parsed) is not null)
        {
            throw PlotFlag.Refuse("A shard is only a part of the result. Leave it out.");
        }

        GivenSettings given = parsed.Given();
        if (given.Has(Sweep.Setting))
        {
            throw Sweep.Setting.Refusal("A shard is a part of one question. Give only one of --sweep and --shard.");
        }

        FadeProblem problem = given.ToProblem();
        Format format = ReportFlags.FormatOf(parsed);
        Shard plan = PlanShard(given, problem, new(file.Index, file.Count));
        plan.DopplerHz = given.DopplerHzForRate();
        InputFile.CheckChannel(parsed, ReportFlags.Out);
        OutputFile.Check(ReportFlags.Out, file.Path);
        file.Check(plan);

        Shard shard = ProgressLine.While(Terminal, progress => plan.Simulate(progress, Interrupt));
        file.Write(shard);
        Print(shard, file.Path, format);
        return ExitCode.Done;
    }

    private void Print(Shard shard, string path, Format format)
    {
        Terminal beside = OutputFile.Beside(path, Terminal);
        string[] warnings = DopplerWarning.Warnings(shard.DopplerHz);
        Fields facts = new()
        {
            { "shard", shard.Share.Index },
            { "shards", shard.Share.Count },
            { "paths", shard.Paths },
            { "seconds", shard.Seconds },
            { "out", path },
        };
        if (format == Format.Table)
        {
            // MPI ranks share one terminal, so each prints a single line.
            beside.Output.WriteLine(Tables.Line(facts));
        }
        else
        {
            Report.WriteFacts(beside.Output, Name, format == Format.Json ? facts.With("warnings", warnings) : facts, format);
        }

        Report.Warn(beside, warnings);
    }
}

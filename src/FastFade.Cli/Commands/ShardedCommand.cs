using System.CommandLine;

namespace FastFade.Cli;

/// <summary>A command whose work can also be split into shards, which <see cref="MergeCommand"/> joins.</summary>
internal abstract class ShardedCommand(string name, string help, Terminal terminal) : ProblemCommand(name, help, terminal)
{
    protected ShardFlag ShardFlag { get; } = new();

    protected abstract Shard ComputeShard(
        ParseResult parsed, FadeProblem problem, int index, int count, IProgress<double> progress);

    protected override int Run(ParseResult parsed)
    {
        if (ShardFlag.Read(parsed, ReportFlags.Out.Text(parsed), Terminal) is not var (index, count, path))
        {
            return base.Run(parsed);
        }

        if (PlotFlag.Text(parsed) is not null)
        {
            throw PlotFlag.Refuse("A shard is only a part of the result. Leave it out.");
        }

        FadeProblem problem = ProblemFlags.Read(parsed);
        Format format = ReportFlags.Format.Read(parsed);
        OutputFile.Check(ReportFlags.Out, path);
        Shard shard = ProgressLine.While(Terminal, progress => ComputeShard(parsed, problem, index, count, progress));
        OutputFile.WriteText(path, file => file.Write(shard.ToJson()));
        Fields facts = new()
        {
            { "shard", index }, { "shards", count }, { "paths", shard.Paths }, { "seconds", shard.Seconds }, { "out", path },
        };
        if (format == Format.Table)
        {
            // Ranks share one terminal, so each says one line.
            Terminal.Output.WriteLine(Tables.Line(facts));
        }
        else
        {
            Report.WriteFacts(Terminal.Output, Name, facts, format);
        }

        return ExitCode.Done;
    }
}

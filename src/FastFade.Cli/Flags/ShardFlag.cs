using System.CommandLine;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Estimators.Shards;

namespace FastFade.Cli.Flags;

/// <summary><c>--shard</c>: which share of a job this process runs, as given or as its launcher says.</summary>
internal sealed class ShardFlag() : Flag(
    "--shard", "I/N|auto", "Run share I of N, from 0, into --out. auto asks Open MPI, MPICH or Slurm. 'merge' joins the files.")
{
    /// <summary>The share and its file, or null where the flag is absent. The pattern is the value of --out.</summary>
    public ShardFile? Read(ParseResult parsed, string? pattern, Terminal terminal)
    {
        const string Placeholder = ShardFile.Placeholder;
        bool hasPlaceholder = pattern?.Contains(Placeholder, StringComparison.Ordinal) == true;
        if (Text(parsed) is not { } text)
        {
            return hasPlaceholder ? throw Refuse($"It is missing, and {Placeholder} in --out stands for its index.") : null;
        }

        bool isAuto = text.Equals("auto", StringComparison.OrdinalIgnoreCase);
        var (index, count) = isAuto ? new Launcher(terminal.Variable, this).Share() : Parse(text);
        if (pattern is null || (isAuto && count > 1 && !hasPlaceholder))
        {
            throw new RefusedException($"--out: Each shard needs a file of its own. Give one as --out part-{Placeholder}.json.");
        }

        return new(index, count, pattern, isAuto) { Spell = shares => $"--shard I/{shares}" };
    }

    private (int Index, int Count) Parse(string text) =>
        Array.ConvertAll(text.Split('/'), Launcher.Natural) is [{ } index, { } count] && index < count
            ? (index, count)
            : throw Refuse($"It must be 'auto', or I/N with I from 0 to N - 1, but is '{text}'.");
}

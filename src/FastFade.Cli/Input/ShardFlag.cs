using System.CommandLine;
using System.Globalization;

namespace FastFade.Cli;

/// <summary><c>--shard</c>: which share of a job this process runs, as given or as its launcher says.</summary>
internal sealed class ShardFlag() : Flag(
    "--shard", "I/N|auto", "Run share I of N, from 0, into --out. auto asks Open MPI, MPICH or Slurm. 'merge' joins the files.")
{
    /// <summary>What stands for the index in the name of the file.</summary>
    public const string Placeholder = "{shard}";

    /// <summary>The variables of a rank and of the number of ranks: Open MPI's, MPICH's and srun's.</summary>
    private static readonly string[][] Launchers =
        [["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"], ["PMI_RANK", "PMI_SIZE"], ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS"]];

    /// <summary>The share and the file to write it to, or null where the flag is absent.</summary>
    public (int Index, int Count, string Path)? Read(ParseResult parsed, string? path, Terminal terminal)
    {
        bool hasPlaceholder = path?.Contains(Placeholder, StringComparison.Ordinal) == true;
        if (Text(parsed) is not { } text)
        {
            return hasPlaceholder ? throw Refuse($"It is missing, and {Placeholder} in --out stands for its index.") : null;
        }

        bool isAuto = text.Equals("auto", StringComparison.OrdinalIgnoreCase);
        var (index, count) = isAuto ? FromLauncher(terminal)
            : text.Split('/') is [var first, var second] && Natural(first) is { } i && Natural(second) is { } n && i < n ? (i, n)
            : throw Refuse($"It must be 'auto', or I/N with I from 0 to N - 1, but is '{text}'.");
        return path is null || (isAuto && count > 1 && !hasPlaceholder)
            ? throw new RefusedException($"--out: Each shard needs a file of its own. Give one as --out part-{Placeholder}.json.")
            : (index, count, path.Replace(Placeholder, $"{index}", StringComparison.Ordinal));
    }

    private static int? Natural(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    /// <summary>Where each task of an array starts several ranks, all of them together share the job.</summary>
    private (int Index, int Count) FromLauncher(Terminal terminal)
    {
        int? Variable(string name) => terminal.Variable(name) is not { } text ? null
            : Natural(text) ?? throw Refuse($"{name} must be a whole number, but is '{text}'.");
        string[]? launcher = Array.Find(Launchers, names => Variable(names[0]) is not null && Variable(names[1]) is not null);
        var (rank, ranks) = launcher is null ? (0, 1) : (Variable(launcher[0]) ?? 0, Variable(launcher[1]) ?? 1);
        if (Variable("SLURM_ARRAY_TASK_ID") is not { } task)
        {
            return launcher is null ? throw Refuse("No rank of MPI or Slurm was found. Give the share as I/N.") : (rank, ranks);
        }

        int least = Variable("SLURM_ARRAY_TASK_MIN") ?? 0, step = Math.Max(1, Variable("SLURM_ARRAY_TASK_STEP") ?? 1);
        int? spanned = ((Variable("SLURM_ARRAY_TASK_MAX") - least) / step) + 1;
        int? tasks = Variable("SLURM_ARRAY_TASK_COUNT") ?? spanned;

        // A task that is resubmitted alone would take itself for the whole job, and overwrite shard 0.
        return tasks is not { } all || all != (spanned ?? all) || (all == 1 && task > 0)
            ? throw Refuse("This Slurm array does not show how many shards the job has. Give the share as I/N.")
            : (((task - least) / step * ranks) + rank, all * ranks);
    }
}

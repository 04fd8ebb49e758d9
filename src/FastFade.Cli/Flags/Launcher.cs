using System.Globalization;
using FastFade.Cli.Parsing;

namespace FastFade.Cli.Flags;

/// <summary>Reads which share of a job this process has from the variables that MPI or Slurm set.</summary>
/// <remarks>A job inherits the variables of the process that submitted it, so some may describe another job.</remarks>
internal sealed class Launcher(Func<string, string?> variable, Flag flag)
{
    /// <summary>Where each task of an array starts several ranks, all of them together share the job.</summary>
    public (int Index, int Count) Share()
    {
        (int Index, int Count)? rank = OpenMpiRank() ?? PmiRank() ?? SlurmRank();
        if (ArrayTask() is not { } task)
        {
            return rank ?? throw flag.Refuse("No rank of MPI or Slurm was found. Give the share as I/N.");
        }

        var (index, count) = rank ?? (0, 1);
        return ((task.Index * count) + index, task.Count * count);
    }

    public static int? Natural(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    private (int, int)? OpenMpiRank() => Pair("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE");

    /// <summary>MPICH sets these, and so does srun with --mpi=pmi2, which also names its own job as JOB.STEP.</summary>
    private (int, int)? PmiRank()
    {
        bool isFromMpich = variable("MPI_LOCALRANKID") is not null;
        string[]? jobAndStep = variable("PMI_JOBID")?.Split('.');
        bool isOfAnotherJob = jobAndStep is [var job, _] && variable("SLURM_JOB_ID") is { } own && job != own;
        return isOfAnotherJob && !isFromMpich ? null : Pair("PMI_RANK", "PMI_SIZE");
    }

    private (int, int)? SlurmRank() => IsStepInherited() ? null : Pair("SLURM_PROCID", "SLURM_STEP_NUM_TASKS");

    /// <summary>
    /// Whether the SLURM_STEP variables come from the process that submitted this job. sbatch resets the job's variables, with
    /// its script as task 0, but not the step's, so the two then contradict each other.
    /// </summary>
    private bool IsStepInherited()
    {
        string? tasksOnNode = variable("SLURM_GTIDS");
        if (Number("SLURM_PROCID") != 0 || tasksOnNode is not (null or "0"))
        {
            return false;
        }

        // A list such as "2(x3),1" begins with the first node's count.
        int? stepTasksOnNode = Natural(variable("SLURM_STEP_TASKS_PER_NODE")?.Split('(', ',')[0]);
        bool lacksNeighbours = tasksOnNode is not null && stepTasksOnNode > 1;
        bool lacksNodes = Number("SLURM_STEP_NUM_NODES") > Number("SLURM_JOB_NUM_NODES");
        bool lacksTasks = Number("SLURM_STEP_NUM_TASKS") > Number("SLURM_NTASKS");
        return lacksNeighbours || lacksNodes || lacksTasks;
    }

    /// <summary>This task's place in an evenly spaced array.</summary>
    private (int Index, int Count)? ArrayTask()
    {
        if (Number("SLURM_ARRAY_TASK_ID") is not { } task)
        {
            return null;
        }

        int min = Number("SLURM_ARRAY_TASK_MIN") ?? 0;
        int step = Math.Max(1, Number("SLURM_ARRAY_TASK_STEP") ?? 1);
        int? spanned = ((Number("SLURM_ARRAY_TASK_MAX") - min) / step) + 1;
        int? tasks = Number("SLURM_ARRAY_TASK_COUNT") ?? spanned;
        bool isResubmittedAlone = tasks == 1 && task > 0;
        if (tasks is not { } count || count != (spanned ?? count) || isResubmittedAlone)
        {
            throw flag.Refuse("This Slurm array does not show how many shards the job has. Give the share as I/N.");
        }

        return ((task - min) / step, count);
    }

    private (int, int)? Pair(string rank, string size) =>
        Number(rank) is { } index && Number(size) is { } count ? (index, count) : null;

    private int? Number(string name) => variable(name) is { } text
        ? Natural(text) ?? throw flag.Refuse($"{name} must be a whole number, but is '{text}'.")
        : null;
}

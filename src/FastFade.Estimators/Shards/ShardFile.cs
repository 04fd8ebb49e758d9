using FastFade.Core.Checks;
using FastFade.Core.Files;

namespace FastFade.Estimators.Shards;

/// <summary>The file of one shard. It never replaces that of another job or index.</summary>
/// <param name="Index">The shard's index.</param>
/// <param name="Count">The job's number of shards.</param>
/// <param name="Pattern">The name of the job's files, in which <see cref="Placeholder"/> stands for the index.</param>
/// <param name="IsFromLauncher">Whether the count is a launcher's, which knows nothing of an earlier submission.</param>
internal sealed record ShardFile(int Index, int Count, string Pattern, bool IsFromLauncher)
{
    public const string Placeholder = "{shard}";

    /// <summary>One neighbour shows an earlier submission. With no limit, n shards would read n² files.</summary>
    private const int MaxNeighbours = 8;

    /// <summary>How the caller would give one of so many shares, for a message.</summary>
    public Func<int, string> Spell { get; init; } = count => $"an index with the count {count}";

    public string Path => Named($"{Index}");

    /// <summary>Refuses a shard that would replace or spoil other work, before it is simulated.</summary>
    public void Check(Shard plan)
    {
        if (Conflict(plan) is { } conflict)
        {
            throw Require.Refusal("out", conflict);
        }

        IEnumerable<string> neighbours = IsFromLauncher ? Wildcards.Matches(Named("*")).Take(MaxNeighbours) : [];
        foreach (string neighbour in neighbours)
        {
            if (Occupant(neighbour) is { } other && ShardSet.IsSplitOtherwise(other, plan))
            {
                throw Require.Refusal("shard", OtherSplit(neighbour, other));
            }
        }
    }

    /// <summary>Writes a finished shard. If another has taken its place meanwhile, both are kept.</summary>
    public void Write(Shard shard)
    {
        string? conflict = Conflict(shard);
        string place = conflict is null ? Path : $"{Path}.{Guid.NewGuid():N}";
        OutputPlace.WriteText(place, file => file.Write(shard.ToJson()));
        if (conflict is not null)
        {
            throw Require.Refusal("out", $"{conflict} This run's shard is in '{place}'.");
        }
    }

    /// <summary>The whole shard in a file, or null. A damaged one is there to be run again.</summary>
    private static Shard? Occupant(string path)
    {
        try
        {
            return File.Exists(path) && !OutputPlace.MayBeStream(path) ? Shard.Read(path) : null;
        }
        catch (InvalidDataException fault) when (!ShardReader.IsOfLaterRelease(fault))
        {
            return null;
        }
    }

    private string Named(string index) => Pattern.Replace(Placeholder, index, StringComparison.Ordinal);

    private string? Conflict(Shard own)
    {
        const string Advice = "Choose another name, or remove that file.";
        if (Occupant(Path) is not { } other)
        {
            return null;
        }

        if (ShardSet.IsSplitOtherwise(other, own))
        {
            return OtherSplit(Path, other);
        }

        if (ShardSet.Difference(other, own) is { } difference)
        {
            return $"'{Path}' holds a shard from another {difference.Kind}, and would be lost: {difference.Detail}. {Advice}";
        }

        return other.Share == own.Share ? null : $"'{Path}' holds shard {other.Share} of this job, and would be lost. {Advice}";
    }

    private string OtherSplit(string path, Shard other) =>
        $"'{path}' holds shard {other.Share} of this job, and this run would be shard {Index}/{Count}. To finish that job, give "
        + $"each missing share as {Spell(other.Share.Count)}. To start afresh, choose other names or remove its files.";
}

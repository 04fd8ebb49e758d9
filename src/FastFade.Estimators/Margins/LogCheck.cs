using System.Text.Json.Nodes;

namespace FastFade;

/// <summary>
/// A fitted channel beside its own log, at the margin's requirement or else at the rarest one that the log can show.
/// </summary>
public sealed class LogCheck
{
    internal LogCheck(Estimate levelDbm, double count, double modelCount)
    {
        LevelDbm = levelDbm;
        Count = count;
        ModelCount = modelCount;
    }

    /// <summary>The threshold at which the log itself meets that requirement, as a level in its own unit.</summary>
    public Estimate LevelDbm { get; }

    /// <summary>
    /// The log's long fades at or below that level, or its windows with one. Overlapping windows count in part.
    /// </summary>
    public double Count { get; }

    /// <summary>As many as the model expects there.</summary>
    public double ModelCount { get; }

    /// <summary>
    /// How far the answer lies below the model's threshold, because the log demands it. It is 0 where it does not.
    /// </summary>
    public double ShortfallDb { get; internal set; }

    /// <summary>As every front end gives it.</summary>
    internal JsonObject ToJson() => new()
    {
        ["levelDbm"] = LevelDbm.Value,
        ["error"] = LevelDbm.Error,
        ["lower"] = LevelDbm.Lower,
        ["upper"] = LevelDbm.Upper,
        ["count"] = Count,
        ["modelCount"] = ModelCount,
        ["shortfallDb"] = ShortfallDb,
    };
}

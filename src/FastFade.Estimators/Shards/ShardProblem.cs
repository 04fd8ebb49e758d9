using System.Text.Json;
using System.Text.Json.Nodes;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Core.Text;

namespace FastFade.Estimators.Shards;

/// <summary>A problem as the fields of a shard's job, and back. Both ways go by the catalogue's settings.</summary>
/// <remarks>
/// Version 1 has a field for each setting that it knew, some under other names. Any later setting goes by its own name into the
/// field "settings". A file with that field has version 2, so that an older release refuses it and does not drop the setting.
/// </remarks>
internal static class ShardProblem
{
    public const string LaterSettings = "settings";

    /// <summary>The fields of version 1, in their order, each with the settings that it holds.</summary>
    private static readonly (string Name, Setting[] Settings)[] Fields =
    [
        ("model", [ChannelSettings.Model]),
        ("power", [ChannelSettings.Power]),
        ("rate", [ChannelSettings.Rate]),
        ("shape", [ChannelSettings.KFactor, ChannelSettings.Q, ChannelSettings.M]),
        ("inPhase", ChannelSettings.InPhase.All),
        ("quadrature", ChannelSettings.Quadrature.All),
        ("start", [ProblemSettings.Start]),
        ("threshold", [ProblemSettings.Threshold]),
        ("horizon", [ProblemSettings.Horizon]),
        ("steps", [ProblemSettings.Steps]),
    ];

    public static void Write(FadeProblem problem, JsonObject job)
    {
        Dictionary<Setting, object?> values = ProblemListing.Definition(problem).ToDictionary();
        foreach (var (name, settings) in Fields)
        {
            JsonNode?[] held = [.. settings.Where(values.ContainsKey).Select(setting => SettingJson.Node(values[setting]))];
            job[name] = held.Length > 1 ? new JsonArray(held) : held.FirstOrDefault();
        }

        JsonObject later = [];
        foreach (Setting setting in values.Keys.Except(Fields.SelectMany(field => field.Settings)))
        {
            // A profile's line of sight has a shift by default, so there a shift of 0 must be written too.
            bool isDefault = setting != LinkSettings.LosDopplerHz && Equals(values[setting], (setting as NumberSetting)?.Default);
            if (!isDefault)
            {
                later[setting.Name] = SettingJson.Node(values[setting]);
            }
        }

        if (later.Count > 0)
        {
            job[LaterSettings] = later;
        }
    }

    /// <exception cref="ArgumentException">The settings do not make a problem.</exception>
    /// <exception cref="FormatException">A field is not in its form.</exception>
    /// <exception cref="NotSupportedException">A setting is one of a later release.</exception>
    public static FadeProblem Read(JsonElement job)
    {
        ChannelModel model = ChannelSettings.Model.Parse(job.GetProperty("model").ToString());
        IEnumerable<Setting> foreign = ChannelSettings.Numbers.Except(ChannelSettings.Of(model));
        Dictionary<Setting, object?> values = [];
        foreach (var (name, settings) in Fields)
        {
            Setting[] own = [.. settings.Except(foreign)];
            if (own.Length > 0)
            {
                Spread(job.GetProperty(name), own, values);
            }
        }

        if (job.TryGetProperty(LaterSettings, out JsonElement later))
        {
            foreach (JsonProperty each in later.EnumerateObject())
            {
                Setting setting = ProblemSettings.All.FirstOrDefault(known => known.Name == each.Name)
                    ?? throw new NotSupportedException(
                        $"It has the setting {TerminalSafeText.Quoted(each.Name)}, which this release lacks.");
                values[setting] = SettingJson.Value(each.Value);
            }
        }

        FadeProblem problem = new GivenSettings(values.GetValueOrDefault, setting => setting.Name).ToProblem();
        return problem.Steps is not null ? problem : throw new FormatException();
    }

    /// <summary>Gives a field's value to its one setting, or its elements to its several.</summary>
    private static void Spread(JsonElement field, Setting[] settings, Dictionary<Setting, object?> values)
    {
        JsonElement[] parts = settings.Length == 1 ? [field] : [.. field.EnumerateArray()];
        if (parts.Length != settings.Length)
        {
            throw new FormatException();
        }

        foreach (var (setting, part) in settings.Zip(parts))
        {
            // Only the model is a word. A lost number must not pass for its default, and the binder misses any other.
            values[setting] = SettingJson.Value(part) switch
            {
                string when setting != ChannelSettings.Model => throw new FormatException(),
                null when setting is NumberSetting { Default: not null } => throw new FormatException(),
                var value => value,
            };
        }
    }
}

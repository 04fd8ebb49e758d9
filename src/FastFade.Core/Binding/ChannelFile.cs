using System.Text.Json;
using System.Text.Json.Nodes;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Core.Files;
using FastFade.Core.Text;

namespace FastFade;

/// <summary>A fitted channel as a file: what <c>fastfade fit --out FILE.json</c> and <c>ChannelFit.Save</c> write.</summary>
public static class ChannelFile
{
    /// <summary>The field of a fit's JSON that holds the channel.</summary>
    internal const string Field = "channel";

    private const string Format = "fastfade-channel", Halves = "half-samples", Axes = "axes";


    /// <summary>Version 2 added the log's levels.</summary>
    private const int Version = 2;

    /// <summary>A fit's file has under 10 MB, and each replicate of the fit costs a margin one more search.</summary>
    private const int MaxChars = 1 << 24, MaxReplicates = 64;

    /// <summary>Reads the channel. A margin of it includes the fit's uncertainty.</summary>
    /// <exception cref="ArgumentException">The file is not there, is damaged, or is not a fit's.</exception>
    public static Channel Read(string path)
    {
        string name = ChannelSettings.File.Name;
        string shown = TerminalSafeText.Of(path);
        Require.That(File.Exists(path), name, $"There is no file '{shown}'.");
        string text = SmallText.Read(path, MaxChars)?.Trim()
            ?? throw Require.Refusal(name, $"'{shown}' is far too large to be a fit. Give what 'fit --out FILE.json' wrote.");
        try
        {
            return text.StartsWith('{') ? FromJson(JsonNode.Parse(text)!) : ParameterRows.FromText(text);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            string cause = fault switch
            {
                JsonException { LineNumber: var line } => $"Its JSON is damaged or was cut short, at line {line + 1}.",
                ArgumentException { ParamName: { } setting } refusal => $"{setting}: {refusal.Cause()}",
                FormatException => fault.Message,
                _ => "One of its fields is damaged.",
            };
            throw Require.Refusal(name, $"{shown}: {TerminalSafeText.Of(cause)}");
        }
    }

    internal static JsonObject ToJson(Channel channel) => new()
    {
        ["format"] = Format,
        ["version"] = Version,
        ["settings"] = SettingsOf(channel),
        ["duration"] = channel.Origin?.Duration,
        ["spread"] = channel.Origin?.AreHalves == true ? Halves : Axes,
        ["others"] = new JsonArray([.. channel.Origin?.Replicates.Select(SettingsOf) ?? []]),
        ["log"] = channel.Origin?.Levels is { } levels ? LevelCoding.ToJson(levels) : null,
    };

    private static JsonNode SettingsOf(Channel channel)
    {
        JsonObject settings = new() { [ChannelSettings.Model.Name] = channel.Model.Word() };
        foreach (var (setting, value) in channel.Settings())
        {
            settings[setting.Name] = SettingJson.Node(value);
        }

        return settings;
    }

    private static JsonNode Needed(JsonNode? parent, string field) =>
        parent?[field] ?? throw new FormatException($"It lacks the field '{field}'. Give what 'fit --out FILE.json' wrote.");

    private static Channel FromJson(JsonNode root)
    {
        if ((string?)Needed(root, "command") != "fit")
        {
            throw new FormatException("It is the result of another command. Give what 'fit --out FILE.json' wrote.");
        }

        // A file from the first release lacks this field. Its result rows define the whole channel.
        if (root[Field] is not { } stored)
        {
            var rows = Needed(root, "results").AsArray()
                .Select(row => ((string)Needed(row, "name")!, (double)Needed(row, "value"), (double)Needed(row, "error")));
            return ParameterRows.ToChannel([.. rows], (double?)root["trace"]?["duration"]);
        }

        if ((string?)Needed(stored, "format") != Format || (int)Needed(stored, "version") is < 1 or > Version)
        {
            throw new FormatException(
                $"Its channel is not of a version up to {Version}, which this release reads. Use a newer FastFade.");
        }

        JsonArray others = Needed(stored, "others").AsArray();
        string? spread = (string?)Needed(stored, "spread");
        if (others.Count > MaxReplicates || spread is not (Halves or Axes) || (double?)stored["duration"] <= 0)
        {
            throw new FormatException("Its record of the fit's uncertainty is damaged.");
        }

        FitOrigin origin = new([.. others.Select(ChannelOf)], spread == Halves && others.Count > 0, (double?)stored["duration"])
        {
            Levels = stored["log"] is { } log ? LevelCoding.FromJson(log) : null,
        };
        return ChannelOf(Needed(stored, "settings")).From(origin);
    }

    private static Channel ChannelOf(JsonNode? settings)
    {
        Dictionary<Setting, object?> values = [];
        foreach (var (name, node) in settings?.AsObject() ?? [])
        {
            Setting setting = ProblemSettings.OfChannel.FirstOrDefault(known => known.Name == name)
                ?? throw new FormatException($"It has the setting {TerminalSafeText.Quoted(name)}, which this release lacks.");
            values[setting] = SettingJson.Value(JsonElement.Parse(node?.ToJsonString() ?? "null"));
        }

        // A missing number must not fall back to its default, and a file must not refer to another file.
        GivenSettings given = new(values.GetValueOrDefault, setting => setting.Name);
        string?[] files =
        [
            given.SpectrumFile(), given.ProfileFile(), given.FileName(WidebandSettings.BranchMatrix),
            given.FileName(ShadowingSettings.RainExceeded),
        ];
        bool isWhole = given.Has(ChannelSettings.Model) && !values.ContainsValue(null) && files.All(file => file is null)
            && (given.Has(ChannelSettings.Power) || given.Has(ChannelSettings.InPhase.Mean));
        return isWhole ? given.ToOwnChannel() : throw new FormatException("Its channel's settings are damaged.");
    }
}

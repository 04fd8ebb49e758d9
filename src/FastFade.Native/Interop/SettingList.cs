using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Text;

namespace FastFade.Native.Interop;

/// <summary>The settings that a struct lists by name.</summary>
internal readonly unsafe struct SettingList(SettingFields* entries, nuint count)
{
    /// <summary>More than any catalogue has. A larger count was never set.</summary>
    private const int MostEntries = 100;

    /// <summary>The setting of each entry. A name that is none of the known ones is refused.</summary>
    public List<Setting> Among(IEnumerable<Setting> known, string owner)
    {
        Require.InRange(count, 0, MostEntries, "The number of settings", "settings");
        Require.That(entries is not null || count == 0, "settings", "It is a null pointer.");
        List<Setting> found = [];
        foreach (SettingFields entry in new ReadOnlySpan<SettingFields>(entries, (int)count))
        {
            Require.That(entry.Name is not null && entry.Value is not null, "settings", "A name or a value is a null pointer.");
            found.Add(known.FirstOrDefault(entry.Is) ?? throw Require.Refusal(
                "settings", $"{owner} has no setting {TerminalSafeText.Quoted(Memory.Text(entry.Name))}."));
        }

        return found;
    }

    /// <summary>A setting's text, or null. One that is listed several times has a line for each.</summary>
    public string? Text(Setting setting)
    {
        string? text = null;
        foreach (SettingFields entry in new ReadOnlySpan<SettingFields>(entries, (int)count))
        {
            if (entry.Is(setting))
            {
                text = (text is null ? "" : text + "\n") + Memory.Text(entry.Value);
            }
        }

        return text;
    }
}

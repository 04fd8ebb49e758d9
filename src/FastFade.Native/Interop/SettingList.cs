using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Text;

namespace FastFade.Native.Interop;

/// <summary>The settings that a struct lists by name.</summary>
internal readonly unsafe struct SettingList(SettingFields* entries, nuint count)
{
    /// <summary>More than the catalogue has. A larger count is uninitialised memory.</summary>
    private const int MaxEntries = 100;

    /// <summary>Refuses a name that is none of the known ones, and a setting that is set twice.</summary>
    /// <param name="known">The settings that the list may hold.</param>
    /// <param name="owner">What has them, for a message.</param>
    /// <param name="isSetElsewhere">Whether a field of the struct sets one too.</param>
    /// <param name="repeatable">A setting that may be listed several times.</param>
    public void Check(
        IEnumerable<Setting> known, string owner, Func<Setting, bool>? isSetElsewhere = null, Setting? repeatable = null)
    {
        HashSet<Setting> seen = [];
        foreach (Setting setting in Among(known, owner))
        {
            bool isTwice = !seen.Add(setting) || isSetElsewhere?.Invoke(setting) == true;
            Require.That(!isTwice || setting == repeatable, setting.Name, "It is set twice. Give it once.");
        }
    }

    /// <summary>The setting of each entry. A name that is none of the known ones is refused.</summary>
    private List<Setting> Among(IEnumerable<Setting> known, string owner)
    {
        Require.InRange(count, 0, MaxEntries, "The number of settings", "settings");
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

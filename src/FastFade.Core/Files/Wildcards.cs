namespace FastFade.Core.Files;

/// <summary>Expands * and ? in a path, which the shells of Windows leave to the program.</summary>
internal static class Wildcards
{
    /// <summary>Each path's matches, in order. As in a Unix shell, a path with no match stays as it is.</summary>
    public static string[] Expand(IEnumerable<string> paths) =>
        [.. paths.SelectMany(ExpandOne)];

    private static IEnumerable<string> ExpandOne(string path) =>
        File.Exists(path) ? [path] : Matches(path).Order(StringComparer.Ordinal).DefaultIfEmpty(path);

    /// <summary>The files and folders that match, in no order. A hidden name needs a pattern that begins with a dot.</summary>
    public static IEnumerable<string> Matches(string pattern)
    {
        if (!pattern.AsSpan().ContainsAny('*', '?'))
        {
            return pattern.Length == 0 || Path.Exists(pattern) ? [pattern] : [];
        }

        string name = Path.GetFileName(pattern);
        return Matches(Path.GetDirectoryName(pattern) ?? "").SelectMany(folder => MatchesIn(folder, name));
    }

    private static IEnumerable<string> MatchesIn(string folder, string pattern)
    {
        DirectoryInfo place = new(folder.Length > 0 ? folder : ".");
        if (!place.Exists)
        {
            return [];
        }

        EnumerationOptions options = new() { MatchType = MatchType.Simple, AttributesToSkip = FileAttributes.None };
        return place.EnumerateFileSystemInfos(pattern, options)
            .Where(entry => !entry.Name.StartsWith('.') || pattern.StartsWith('.'))
            .Select(entry => Path.Join(folder, entry.Name));
    }
}

namespace FastFade.Core.Files;

/// <summary>Finds out whether writing under one name would replace a file that has another.</summary>
/// <remarks>
/// Links are followed first. Two real paths can still be one file: a folder may be mounted twice, and a file system may ignore
/// letter case or the form of an accent. Only the file system knows its rules, so it is asked. A hidden probe is made beside
/// the output, under a name that ends in the output's, and is then looked for beside each other file, under a name that ends
/// in that file's. A hard link needs no care, since replacing one of a file's names leaves its others whole.
/// </remarks>
internal static class FileIdentity
{
    /// <summary>The first of some files that writing <paramref name="output"/> would replace, or null.</summary>
    public static string? ReplacedBy(string output, IEnumerable<string> files)
    {
        if (Path.GetFileName(output).Length == 0)
        {
            return null;
        }

        string target = RealPath.Of(output);
        string prefix = $".fastfade-{Guid.NewGuid():N}-";
        using FileStream? probe = OutputPlace.MayBeStream(output) ? null : TryCreate(Prefixed(prefix, target));

        // With no probe, as for a name near the longest allowed, names that differ only in case are taken as one.
        StringComparison comparison = probe is null ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        bool IsTarget(string real) => real.Equals(target, comparison) || File.Exists(Prefixed(prefix, real));
        return files.FirstOrDefault(file => file.Length > 0 && IsTarget(RealPath.Of(file)));
    }

    private static string Prefixed(string prefix, string path) =>
        Path.Join(Path.GetDirectoryName(path), prefix + Path.GetFileName(path));

    private static FileStream? TryCreate(string path)
    {
        try
        {
            return File.Create(path, 1, FileOptions.DeleteOnClose);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}

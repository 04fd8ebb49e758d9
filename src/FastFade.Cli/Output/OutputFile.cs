namespace FastFade.Cli;

/// <summary>A file that is written whole or not at all: it is made beside its place, and moved there at the end.</summary>
internal static class OutputFile
{
    /// <summary>Refuses a place that cannot be written, before any long work. It leaves nothing behind.</summary>
    public static void Check(Flag flag, string path)
    {
        try
        {
            if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
            {
                throw flag.Refuse($"'{path}' is not the name of a file.");
            }

            if (!IsDevice(path))
            {
                File.Create(Draft(Target(path)), 1, FileOptions.DeleteOnClose).Dispose();
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            string cause = fault is DirectoryNotFoundException ? "Make its folder first." : fault.Message;
            throw flag.Refuse($"'{path}' cannot be written. {cause}");
        }
    }

    /// <summary>Whether two names lead to one file.</summary>
    public static bool AreSame(string first, string second) =>
        first.Length > 0 && second.Length > 0 && Path.GetFullPath(Target(first)) == Path.GetFullPath(Target(second));

    /// <summary>The bytes that a file can take at a place that passed <see cref="Check"/>.</summary>
    public static long Room(string path) => IsDevice(path)
        ? long.MaxValue
        : new DriveInfo(Path.GetDirectoryName(Path.GetFullPath(Target(path)))!).AvailableFreeSpace;

    public static void Write(string path, Action<Stream> write)
    {
        if (IsDevice(path))
        {
            using FileStream device = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        string target = Target(path), draft = Draft(target);
        try
        {
            using (FileStream stream = new(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using StreamWriter text = new(stream, bufferSize: 1 << 16, leaveOpen: true);
        write(text);
    });

    /// <summary>Moving a file onto a device such as /dev/null would replace the device.</summary>
    private static bool IsDevice(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd";

    /// <summary>A link stays, and the file that it points to is replaced.</summary>
    private static string Target(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : path;

    /// <summary>The name is hidden, so that a pattern such as part-* never matches what a killed process left.</summary>
    private static string Draft(string target) =>
        Path.Combine(Path.GetDirectoryName(target) ?? "", $".fastfade-{Guid.NewGuid():N}.tmp");
}

using FastFade.Core.Checks;
using Microsoft.Win32.SafeHandles;

namespace FastFade.Core.Files;

/// <summary>
/// Writes output files atomically, by renaming a temporary file in the same folder. A pipe or a device is written to directly,
/// since a rename would replace it.
/// </summary>
internal static class OutputPlace
{
    /// <summary>The capacity of a pipe on Linux.</summary>
    private const int BufferBytes = 1 << 16;

    /// <summary>Why a place cannot be written, or null. It takes no time, and leaves nothing behind.</summary>
    public static string? UnsupportedReason(string path)
    {
        if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
        {
            return $"'{path}' is not the name of a file.";
        }

        try
        {
            if (MayBeStream(path))
            {
                return null;
            }

            string target = RealPath.Of(path);
            if (new FileInfo(target) is { Exists: true, IsReadOnly: true })
            {
                return $"'{path}' is read-only. Choose another name.";
            }

            using FileStream trial = Drafts.Create(target, bufferBytes: 0);
            Drafts.Discard(trial);
            return null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            string cause = fault is DirectoryNotFoundException ? "Make its folder first." : fault.Message;
            return $"'{path}' cannot be written. {cause}";
        }
    }

    /// <summary>
    /// True for every pipe and device, and for an empty file. .NET tells those apart only once they are open, and opening a
    /// named pipe early would end its reader.
    /// </summary>
    public static bool MayBeStream(string path) =>
        IsWindowsDevice(path) || RealPath.IsDescriptor(path) || new FileInfo(RealPath.Of(path)) is { Exists: true, Length: 0 };

    /// <summary>Whether a name stands for the process's standard output, or for the pipe or file that it goes to.</summary>
    public static bool IsStandardOutput(string path) =>
        !OperatingSystem.IsWindows() && RealPath.IsDescriptor(path) && RealPath.Of(path) == RealPath.Of("/dev/stdout");

    /// <summary>The bytes free at a place with no <see cref="UnsupportedReason"/>, or null where that is unknown.</summary>
    public static long? Room(string path)
    {
        try
        {
            // Some network and user-space file systems report no size at all.
            DriveInfo? drive = MayBeStream(path) ? null : new(Path.GetDirectoryName(RealPath.Of(path))!);
            return drive?.TotalSize > 0 ? drive.AvailableFreeSpace : null;
        }
        catch (Exception fault) when (fault is ArgumentException or IOException or UnauthorizedAccessException)
        {
            // On Windows a share such as \\server\folder is no drive.
            return null;
        }
    }

    public static void Write(string path, Action<Stream> write)
    {
        try
        {
            using Stream? stream = MayBeStream(path) ? OpenStream(path) : null;
            if (stream is not null)
            {
                write(stream);
                return;
            }

            // A link stays, and the file that it points to is replaced.
            Replace(RealPath.Of(path), write);
        }
        catch (Exception fault) when (SystemLimits.IsFileTooLarge(fault))
        {
            throw new IOException($"'{path}' was not written. {SystemLimits.FileTooLarge}", fault);
        }
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using StreamWriter text = new(stream, bufferSize: BufferBytes, leaveOpen: true);
        write(text);
    });

    private static void Replace(string target, Action<Stream> write)
    {
        FileStream draft = Drafts.Create(target, BufferBytes);
        try
        {
            using (draft)
            {
                KeepPermissions(target, draft);
                write(draft);
                draft.Flush(flushToDisk: true);
            }

            File.Move(draft.Name, target, overwrite: true);
        }
        finally
        {
            Drafts.Discard(draft);
        }
    }

    /// <summary>A private file stays private.</summary>
    private static void KeepPermissions(string target, FileStream draft)
    {
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(draft.SafeFileHandle, File.GetUnixFileMode(target));
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // FAT and some shares have no permissions to keep.
        }
    }

    /// <summary>Opens a pipe, a device or a descriptor. It gives null for what turns out to be an ordinary file.</summary>
    private static Stream? OpenStream(string path)
    {
        if (IsStandardOutput(path))
        {
            return OpenStandardOutput();
        }

        FileStream stream = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, BufferBytes);
        if (!stream.CanSeek || IsWindowsDevice(path))
        {
            return stream;
        }

        if (RealPath.IsDescriptor(path))
        {
            // The shell may have opened the file to append to it.
            stream.Seek(0, SeekOrigin.End);
            return stream;
        }

        try
        {
            // Only an ordinary file has a length that can be set. This one is empty already.
            stream.SetLength(stream.Length);
        }
        catch (IOException)
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }

    /// <summary>
    /// The console's stream hides a broken pipe, so a long trace would run on after its reader had gone. But a file needs it,
    /// since only it advances the file offset, which the shell may share with the next command.
    /// </summary>
    public static Stream OpenStandardOutput()
    {
        if (OperatingSystem.IsWindows())
        {
            return Console.OpenStandardOutput();
        }

        FileStream direct = new(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, BufferBytes);
        return direct.CanSeek ? new BufferedStream(Console.OpenStandardOutput(), BufferBytes) : direct;
    }

    /// <summary>NUL, CON and named pipes all have a full path of this form.</summary>
    private static bool IsWindowsDevice(string path) =>
        OperatingSystem.IsWindows() && Path.GetFullPath(path).StartsWith(@"\\.\", StringComparison.Ordinal);
}

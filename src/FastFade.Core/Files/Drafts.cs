using System.Runtime.InteropServices;

namespace FastFade.Core.Files;

/// <summary>Temporary files that become outputs once complete. A tool deletes them before a signal ends it.</summary>
internal static class Drafts
{
    /// <summary>
    /// SIGXFSZ, which has this number on Linux and macOS. It comes with a write past the limit on a file's size.
    /// </summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Open = [];

    /// <summary>A registration lasts only while something refers to it.</summary>
    private static readonly List<PosixSignalRegistration> Handlers = [];

    private static bool isEnding;

    /// <summary>For a tool's own process. The library leaves the signals to its host.</summary>
    public static void DeleteOnSignals()
    {
        PosixSignal[] endings = [PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        Handlers.AddRange(endings.Select(signal => PosixSignalRegistration.Create(signal, _ => DeleteAll())));
        if (!OperatingSystem.IsWindows())
        {
            // With the signal ignored, the write fails as it would on a full disk.
            Handlers.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
        }
    }

    /// <summary>A new file in the folder of a target.</summary>
    public static FileStream Create(string target, int bufferBytes)
    {
        // The name is hidden, so that a pattern such as part-* never matches what a killed process left.
        string name = Path.Join(Path.GetDirectoryName(target), $".fastfade-{Guid.NewGuid():N}.tmp");
        lock (Gate)
        {
            FileStream draft = isEnding
                ? throw new OperationCanceledException()
                : new(name, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferBytes);
            Open.Add(draft.Name);
            return draft;
        }
    }

    /// <summary>Deletes a draft, unless it has been renamed to its target.</summary>
    public static void Discard(FileStream draft)
    {
        lock (Gate)
        {
            File.Delete(draft.Name);
            Open.Remove(draft.Name);
        }
    }

    /// <summary>For a process that is about to end. It can make no draft after this.</summary>
    public static void DeleteAll()
    {
        lock (Gate)
        {
            isEnding = true;
            foreach (string draft in Open)
            {
                File.Delete(draft);
            }
        }
    }
}

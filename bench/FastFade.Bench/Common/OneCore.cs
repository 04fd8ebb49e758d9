using System.Diagnostics;

namespace FastFade.Bench.Common;

/// <summary>Two cores can have different neighbours, so programs that are compared take their turns on the same one.</summary>
internal static class OneCore
{
    /// <summary>Keeps a process to its lowest core, where the system allows that. What it gives undoes it.</summary>
    public static Action Pin(Process process)
    {
        if (!OperatingSystem.IsLinux() && !OperatingSystem.IsWindows())
        {
            return () => { };
        }

        nint cores = process.ProcessorAffinity;
        process.ProcessorAffinity = cores & -cores;
        return () =>
        {
            if (OperatingSystem.IsLinux() || OperatingSystem.IsWindows())
            {
                process.ProcessorAffinity = cores;
            }
        };
    }
}

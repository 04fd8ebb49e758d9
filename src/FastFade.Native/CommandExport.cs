using System.Runtime.InteropServices;

namespace FastFade.Native;

/// <summary>The whole command, for loader/command.c alone. It takes over the process, so it is not in the header.</summary>
/// <remarks>The command shares the library's file, which saves compiling and shipping each kernel twice.</remarks>
internal static unsafe class CommandExport
{
    [UnmanagedCallersOnly(EntryPoint = "fastfade_command")]
    public static int Run(int count, byte** arguments)
    {
        string[] args = new string[count - 1];
        for (int n = 0; n < args.Length; n++)
        {
            args[n] = Marshal.PtrToStringUTF8((nint)arguments[n + 1]) ?? "";
        }

        // In a library the runtime does not know the program's name, which the help shows.
        AppContext.SetData("System.CommandLine.ExecutableName", "fastfade");
        return Cli.Program.Main(args);
    }
}

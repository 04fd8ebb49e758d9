using FastFade.Cli.Shell;
using FastFade.Core.Files;

namespace FastFade.Cli;

/// <summary>The command as a whole process. The .NET tool starts here, and so does the one that needs no .NET.</summary>
internal static class Program
{
    public static int Main(string[] args)
    {
        Drafts.DeleteOnSignals();
        using CancellationTokenSource interrupt = new();
        Console.CancelKeyPress += (_, key) =>
        {
            // The first Ctrl-C asks the computation to stop. A second one ends the process.
            key.Cancel = !interrupt.IsCancellationRequested;
            interrupt.Cancel();
            if (!key.Cancel)
            {
                Drafts.DeleteAll();
            }
        };

        // App flushes this writer and reports any failure. Disposing it would flush again, outside App's handlers.
        StreamWriter output = new(Console.OpenStandardOutput());
        Terminal terminal = new(output, Console.Error, ShowsProgress: !Console.IsErrorRedirected, interrupt.Token);
        return App.Run(args, terminal);
    }
}

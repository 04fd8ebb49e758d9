using FastFade.Cli;
using FastFade.Cli.Shell;
using FastFade.Core.Files;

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

// App flushes this writer and reports any failure. It is not disposed, which would flush again outside App's handlers.
StreamWriter output = new(Console.OpenStandardOutput());
return App.Run(args, new Terminal(output, Console.Error, ShowsProgress: !Console.IsErrorRedirected, interrupt.Token));

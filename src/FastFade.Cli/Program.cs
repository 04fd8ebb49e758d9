using FastFade.Cli;
using FastFade.Cli.Shell;

using CancellationTokenSource interrupt = new();
Console.CancelKeyPress += (_, key) =>
{
    // The first Ctrl-C asks the computation to stop. A second one ends the process.
    key.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};

using StreamWriter output = new(Console.OpenStandardOutput());
return App.Run(args, new Terminal(output, Console.Error, ShowsProgress: !Console.IsErrorRedirected, interrupt.Token));

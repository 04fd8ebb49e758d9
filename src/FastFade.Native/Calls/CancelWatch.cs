namespace FastFade.Native.Calls;

/// <summary>Turns the caller's flag into a token, by looking at it every few milliseconds until disposal.</summary>
internal sealed unsafe class CancelWatch : IDisposable
{
    /// <summary>Too short a wait for a person to notice, and too long for the watching to cost anything.</summary>
    private const int Milliseconds = 10;

    private readonly CancellationTokenSource source = new();
    private readonly ManualResetEventSlim finished = new();
    private readonly Thread? watcher;

    public CancelWatch(int* flag)
    {
        if (flag is null)
        {
            return;
        }

        if (Volatile.Read(ref *flag) != 0)
        {
            throw new OperationCanceledException();
        }

        watcher = new(() =>
        {
            while (!finished.Wait(Milliseconds))
            {
                if (Volatile.Read(ref *flag) != 0)
                {
                    source.Cancel();
                }
            }
        });
        watcher.Start();
    }

    public CancellationToken Token => source.Token;

    /// <summary>Once this returns, the flag is never read again.</summary>
    public void Dispose()
    {
        finished.Set();
        watcher?.Join();
        finished.Dispose();
        source.Dispose();
    }
}

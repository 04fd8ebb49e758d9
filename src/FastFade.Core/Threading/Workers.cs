using System.Runtime.ExceptionServices;

namespace FastFade.Core.Threading;

/// <summary>Shares numbered jobs among threads.</summary>
internal static class Workers
{
    /// <summary>
    /// Calls <paramref name="run"/>(worker, job) once for each job. Jobs start in order, and a worker runs one at a time,
    /// so it can own a workspace. The caller's thread is a worker, and the first exception reaches the caller as it is.
    /// </summary>
    public static void ForEach(long jobs, int threads, Action<int, long> run, CancellationToken cancellation)
    {
        long taken = -1;
        Exception? failure = null;
        void Work(int worker)
        {
            try
            {
                while (Volatile.Read(ref failure) is null && Interlocked.Increment(ref taken) is var job && job < jobs)
                {
                    cancellation.ThrowIfCancellationRequested();
                    run(worker, job);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, exception, null);
            }
        }

        // Threads of their own leave the pool free for the host's timers, which may be what cancels this work.
        var helpers = new Thread[Math.Clamp(jobs, 1, threads) - 1];
        for (int i = 0; i < helpers.Length; i++)
        {
            int worker = i + 1;
            helpers[i] = new(() => Work(worker)) { IsBackground = true, Name = "FastFade worker" };
            helpers[i].Start();
        }

        Work(0);
        Array.ForEach(helpers, helper => helper.Join());
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }
}

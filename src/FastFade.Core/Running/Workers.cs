using System.Runtime.ExceptionServices;

namespace FastFade;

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

        int workers = (int)Math.Min(threads, jobs);
        if (workers > 1)
        {
            Parallel.For(0, workers, Work);
        }
        else
        {
            Work(0);
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }
}

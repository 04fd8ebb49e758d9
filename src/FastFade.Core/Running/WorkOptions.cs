namespace FastFade;

/// <summary>How a computation on many threads runs.</summary>
public record WorkOptions : SimulationOptions
{
    /// <summary>The threads to use, from 1 to 1,024. Default: one for each core. It never changes the result.</summary>
    public int Threads
    {
        get;
        init => field = (int)Require.Count(value, 1, 1024, "The number of threads", nameof(Threads));
    } = Math.Min(Environment.ProcessorCount, 1024);
}

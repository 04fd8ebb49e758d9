namespace FastFade.Bench.Measuring;

/// <summary>A running build that measures its benchmarks on request.</summary>
internal interface IWorker : IDisposable
{
    IReadOnlyList<string> Names { get; }

    long AllocatedBytes(string name);

    /// <summary>One short sample, in nanoseconds for each operation.</summary>
    double Time(string name);
}

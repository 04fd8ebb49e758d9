namespace FastFade.Bench.Results;

/// <summary>How one benchmark changed.</summary>
/// <param name="Name">The benchmark.</param>
/// <param name="Before">Its old median, in nanoseconds.</param>
/// <param name="Ratio">Its new time over the old.</param>
/// <param name="IsSlower">Whether both the rank test and the size say so.</param>
/// <param name="Fault">What fails whatever the times are, or null.</param>
internal sealed record Finding(string Name, double Before, double Ratio, bool IsSlower, string? Fault)
{
    /// <summary>The chance that any unchanged benchmark passes the rank test, where samples are independent.</summary>
    public const double FalseAlarms = 0.01;

    /// <summary>The least rise of a time that counts, unless another is asked for.</summary>
    public const double UsualRatio = 1.08;

    /// <summary>Whether either side's times never settled, so that they were not judged.</summary>
    public bool IsUnsettled { get; init; }

    public static Finding Missing(string name) => new(name, double.NaN, double.NaN, IsSlower: false, "missing");

    /// <summary>
    /// The p-value comes multiplied by the number of benchmarks. Set-up that allocates anyway may grow a little.
    /// </summary>
    public static Finding Of(
        string name, double before, double ratio, double adjustedP, long? oldBytes, long? newBytes, double minRatio)
    {
        bool isSlower = ratio >= minRatio && adjustedP <= FalseAlarms;
        bool allocatesMore = newBytes > (oldBytes == 0 ? 0 : (1.1 * oldBytes) + 1024);
        return new(name, before, ratio, isSlower, allocatesMore ? $"allocates {newBytes} B, up from {oldBytes}" : null);
    }
}

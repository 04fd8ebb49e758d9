using System.Text.Json.Serialization;
using FastFade.Bench.Benchmarks;
using MathNet.Numerics.Statistics;

namespace FastFade.Bench.Results;

/// <summary>One benchmark's result.</summary>
/// <param name="Name">Its class, method and parameters.</param>
/// <param name="Unit">What one operation is, such as a path-step.</param>
/// <param name="Backend">The back end that it was told to use, or null for the machine's default.</param>
/// <param name="IsPeer">Whether it measures other code than FastFade's.</param>
/// <param name="IsSkipped">Whether this machine could not run it.</param>
/// <param name="AllocatedBytes">What one call allocates on its own thread.</param>
/// <param name="Samples">Nanoseconds for each operation, in every iteration.</param>
internal sealed record Measurement(
    string Name, string Unit, string? Backend, bool IsPeer, bool IsSkipped, long AllocatedBytes, double[] Samples)
{
    /// <summary>A busy neighbour adds up to half to a time. Code that is compiled again changes it by more.</summary>
    private const double MostDrift = 1.6;

    /// <summary>What a whole computation does, in words.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Description { get; init; }

    /// <summary>Whether its warm-up ran out of time before its speed held still.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool NeverSettled { get; init; }

    /// <summary>Whether its times say little: it never settled, or its first samples were far slower than its last.</summary>
    [JsonIgnore]
    public bool IsUnsettled => NeverSettled
        || (Samples.Length / 3 is > 0 and var third && Samples[..third].Median() > MostDrift * Samples[^third..].Median());

    /// <summary>Older files call the unit of a banded solve an unknown, which reads as if it had none.</summary>
    [JsonIgnore]
    public string ShownUnit => Unit == "unknown" ? Kernels.SolvedValue : Unit;

    /// <summary>Half the distance between its quartiles.</summary>
    [JsonIgnore]
    public double Spread => Samples.InterquartileRange() / 2;
}

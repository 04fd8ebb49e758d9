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
/// <param name="AllocatedBytes">What one call allocates on its own thread. Null where a host did not measure that.</param>
/// <param name="Samples">Nanoseconds for each operation, in every iteration.</param>
internal sealed record Measurement(
    string Name, string Unit, string? Backend, bool IsPeer, bool IsSkipped, long? AllocatedBytes, double[] Samples)
{
    /// <summary>A busy neighbour adds up to half to a time. Code that is compiled again changes it by more.</summary>
    private const double MaxDrift = 1.6;

    /// <summary>Times within this factor of each other hold still. A quiet machine scatters them by a few per cent.</summary>
    private const double MaxSteadySpread = 1.15;

    /// <summary>What a whole computation does, in words.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Description { get; init; }

    /// <summary>Whether its warm-up ran out of time before its speed held still.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool NeverSettled { get; init; }

    /// <summary>Whether it comes from the dry profile, whose one sample is of a cold call.</summary>
    [JsonIgnore]
    public bool IsUntimed => Samples.Length == 1;

    /// <summary>Whether its times say little: it has none, it never settled, or it was still speeding up.</summary>
    [JsonIgnore]
    public bool IsUnsettled => IsUntimed || NeverSettled
        || (Samples.Length / 3 is > 0 and var third && Samples[..third].Median() > MaxDrift * Samples[^third..].Median());

    /// <summary>Its median time, or where it sped up and then held still, that of its last third. Otherwise it is null.</summary>
    [JsonIgnore]
    public double? FinalTime
    {
        get
        {
            if (!IsUnsettled)
            {
                return Samples.Median();
            }

            double[] last = NeverSettled ? [] : Samples[^(Samples.Length / 3)..];
            return last.Length > 1 && last.Max() <= MaxSteadySpread * last.Min() ? last.Median() : null;
        }
    }

    /// <summary>Older files call the unit of a banded solve an unknown, which reads as if it had none.</summary>
    [JsonIgnore]
    public string ShownUnit => Unit == "unknown" ? Kernels.SolvedValue : Unit;

    /// <summary>Half the distance between its quartiles.</summary>
    [JsonIgnore]
    public double Spread => Samples.InterquartileRange() / 2;
}

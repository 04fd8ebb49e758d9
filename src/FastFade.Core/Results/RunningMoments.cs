using System.Runtime.CompilerServices;

namespace FastFade.Core.Results;

/// <summary>A mean and a variance that are updated about the mean, so that a large offset cancels nothing.</summary>
internal struct RunningMoments
{
    private double squares;

    public long Count { get; private set; }

    public double Mean { get; private set; }

    /// <summary>The mean squared distance from the mean.</summary>
    public readonly double PopulationVariance => Count > 0 ? squares / Count : 0;

    /// <summary>The unbiased estimate of the variance.</summary>
    public readonly double Variance => Count > 1 ? squares / (Count - 1) : 0;

    /// <summary>The standard error of the mean.</summary>
    public readonly double StandardError => Count > 1 ? Math.Sqrt(Variance / Count) : 0;

    public void Add(double value, long times = 1) => Merge(new() { Count = times, Mean = value });

    /// <summary>Adds many values, about their own mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> values)
    {
        double sum = 0, spread = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        double mean = sum / values.Length;
        foreach (double value in values)
        {
            spread += (value - mean) * (value - mean);
        }

        Merge(new() { Count = values.Length, Mean = mean, squares = spread });
    }

    public void Merge(RunningMoments other)
    {
        if (other.Count == 0)
        {
            return;
        }

        double gap = other.Mean - Mean;
        double share = (double)other.Count / (Count + other.Count);
        squares += other.squares + (gap * gap * Count * share);
        Mean += gap * share;
        Count += other.Count;
    }
}

namespace FastFade.Simd.Processes;

/// <summary>The times of a process's samples, in spacings of its knots. Each period has some tries, a gap apart.</summary>
internal readonly record struct SampleGrid(double KnotsPerPeriod, int Tries = 1, double KnotsPerGap = 0)
{
    /// <summary>Whether the samples are so far apart, and so even, that they can be the knots themselves.</summary>
    public bool IsOfKnots => Tries == 1 && KnotsPerPeriod >= 1;

    /// <summary>The time from the first sample to another. An even grid takes no division.</summary>
    [MethodImpl(AggressiveInlining)]
    public double KnotsTo(long sample) =>
        Tries == 1 ? sample * KnotsPerPeriod : (sample / Tries * KnotsPerPeriod) + (sample % Tries * KnotsPerGap);
}

namespace FastFade.Core.Dynamics;

/// <summary>The definition of each way to combine antennas, for one sample with no interferer.</summary>
internal static class Combiner
{
    /// <summary>The receiver's level, from each antenna's power.</summary>
    public static double Level(this Combining combining, IReadOnlyList<double> powers) => combining switch
    {
        Combining.MaximalRatio or Combining.Mmse => powers.Sum(),
        Combining.Selection => powers.Max(),
        Combining.EqualGain => Math.Pow(powers.Sum(Math.Sqrt), 2) / powers.Count,
        _ => throw new ArgumentOutOfRangeException(nameof(combining)),
    };
}

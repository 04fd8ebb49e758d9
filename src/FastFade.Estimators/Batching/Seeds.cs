using FastFade.Simd.Random;

namespace FastFade.Estimators.Batching;

/// <summary>Derives every other seed from the caller's.</summary>
internal static class Seeds
{
    /// <summary>A seed for one part of the work, whose numbers no other part of the same run shares.</summary>
    /// <remarks>
    /// A seed's results are promised, so no line here may change. The first batches of a tilt share their keys with the pilots
    /// of other methods, which put them to other uses.
    /// A new purpose takes the last form, with the next number.
    /// </remarks>
    /// <param name="seed">The run's own seed.</param>
    /// <param name="purpose">What the numbers are for.</param>
    /// <param name="index">Which of several such parts it is, where there are several.</param>
    public static ulong Derive(ulong seed, SeedPurpose purpose, long index = 0)
    {
        ulong InFamily(ulong family) => SplitMix.Output(SplitMix.Output(~seed, family), (ulong)index);
        return purpose switch
        {
            SeedPurpose.Run => SplitMix.Output(seed, (ulong)index),
            SeedPurpose.AllFades => ~seed,
            SeedPurpose.TiltBatch => SplitMix.Output(~seed, (ulong)index),
            SeedPurpose.SubsetPilot => SplitMix.Output(~seed, 0),
            SeedPurpose.SubsetIslands => SplitMix.Output(~seed, 1),
            SeedPurpose.RarityPilot => SplitMix.Output(~seed, 2),
            SeedPurpose.PairTrial => SplitMix.Output(~seed, 3),
            SeedPurpose.TuningPilot => InFamily(0),
            SeedPurpose.Resampling => InFamily(1),
            SeedPurpose.Splitting => InFamily(2),
            SeedPurpose.ForcedFades => InFamily(3),
            SeedPurpose.MessageBatch => InFamily(4),
            _ => throw new ArgumentOutOfRangeException(nameof(purpose)),
        };
    }
}

using FastFade.Estimators.Batching;

namespace FastFade.Estimators.Tail;

/// <summary>One shard's share of the estimate at one fade time.</summary>
internal sealed record TailPart(TailTraits Traits, WeightTally Tally);

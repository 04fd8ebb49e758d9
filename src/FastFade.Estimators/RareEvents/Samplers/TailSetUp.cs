namespace FastFade.Estimators.RareEvents.Samplers;

/// <summary>A method once it is set up: what makes a thread's sampler, and what the set-up cost.</summary>
/// <param name="NewSampler">Makes one thread's workspace.</param>
/// <param name="BatchPaths">The paths of a batch, or null where that is random.</param>
/// <param name="Traits">The rest.</param>
internal sealed record TailSetUp(Func<ITailSampler> NewSampler, int? BatchPaths, TailTraits Traits);

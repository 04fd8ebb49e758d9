namespace FastFade.Pde.Projections;

/// <summary>What the phase does on average, given the envelope X. Both results are bounded in X.</summary>
internal interface IConditionalMoments
{
    /// <summary>Pull is E[2k1θ1·I + 2k2θ2·Q] / X. Share is E[I²] / X², which may be left 0 where I and Q share k and β.</summary>
    (double Pull, double Share) Given(double envelope);
}

namespace FastFade.Pde.Projections;

/// <summary>Expectations over the phase, given the envelope X. Both are bounded in X.</summary>
internal interface IConditionalMoments
{
    /// <summary>Pull is E[2k1θ1·I + 2k2θ2·Q] / X. Share is E[I²] / X², which may be left 0 where I and Q share k and β.</summary>
    (double Pull, double Share) Given(double envelope);
}

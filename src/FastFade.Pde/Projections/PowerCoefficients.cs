namespace FastFade.Pde.Projections;

/// <summary>
/// The projected equation at one time: a = Inflow + Pull·X − (Rate + RateGap·Share)·R and
/// b² = 4(Diffusivity + DiffusivityGap·Share)·R. Pull and Share come from the moments, and are 0 where there are none.
/// </summary>
internal sealed record PowerCoefficients(
    double Inflow, double Rate, double RateGap, double Diffusivity, double DiffusivityGap, IConditionalMoments? Moments)
{
    /// <summary>The same equation for the envelope, whose generator is Drift·∂ + Diffusion·∂².</summary>
    public (double Drift, double Diffusion) OfEnvelope(double x)
    {
        var (pull, share) = Moments?.Given(x) ?? default;
        double diffusivity = Diffusivity + (DiffusivityGap * share);
        return ((((Inflow - diffusivity) / x) + pull - ((Rate + (RateGap * share)) * x)) / 2, diffusivity / 2);
    }
}

using FastFade.Core.Laws;
using FastFade.Core.Special;

namespace FastFade.Pde.Projections;

/// <summary>With zero means, twice the phase has von Mises's law about the wider axis.</summary>
internal sealed class HoytMoments(LinearStep i, LinearStep q) : IConditionalMoments
{
    public (double Pull, double Share) Given(double envelope) =>
        (0, (1 + Bessel.Ratio(envelope * envelope * ((1 / q.Variance) - (1 / i.Variance)) / 4)) / 2);
}

using FastFade.Core.Laws;
using FastFade.Core.Special;

namespace FastFade.Pde.Projections;

/// <summary>With equal variances, the phase has von Mises's law about the mean's direction.</summary>
internal sealed class RiceMoments(LinearStep i, LinearStep q, (double I, double Q) pull) : IConditionalMoments
{
    private readonly double length = double.Hypot(i.Offset, q.Offset);

    public (double Pull, double Share) Given(double envelope) =>
        length == 0
            ? default
            : (((pull.I * i.Offset) + (pull.Q * q.Offset)) / length * Bessel.Ratio(length * envelope / i.Variance), 0);
}

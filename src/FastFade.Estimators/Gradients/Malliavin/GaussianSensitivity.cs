using FastFade.Core.Laws;
using FastFade.Core.Special;

namespace FastFade.Estimators.Gradients.Malliavin;

/// <summary>A component's Gaussian law at a time, and how k and θ move it.</summary>
/// <param name="Law">Its mean μ and deviation σ.</param>
/// <param name="MeanByRate">∂μ/∂k.</param>
/// <param name="MeanByLevel">∂μ/∂θ.</param>
/// <param name="LogDeviationByRate">∂ log σ/∂k.</param>
internal readonly record struct GaussianSensitivity(
    LinearStep Law, double MeanByRate, double MeanByLevel, double LogDeviationByRate)
{
    /// <summary>Below this k·t the closed form cancels, and two terms of its series are exact to twelve digits.</summary>
    private const double SmallPull = 1e-4;

    public static GaussianSensitivity Of(Component part, double? initial, double time)
    {
        double k = part.ReversionRate;
        LinearStep law = part.Entry(initial).Then(part.Transition(time));
        if (initial is not { } start)
        {
            return new(law, MeanByRate: 0, MeanByLevel: 1, LogDeviationByRate: -0.5 / k);
        }

        double pull = k * time;
        return new(
            law,
            MeanByRate: -time * (start - part.Mean) * Math.Exp(-pull),
            MeanByLevel: -Elementary.ExpM1(-pull),
            LogDeviationByRate: pull < SmallPull ? time * ((pull / 6) - 0.5) : (time / Elementary.ExpM1(2 * pull)) - (0.5 / k));
    }
}

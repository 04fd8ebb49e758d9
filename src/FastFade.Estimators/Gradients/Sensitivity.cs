namespace FastFade;

/// <summary>A component's Gaussian law at a time, and how k and θ move it.</summary>
/// <param name="Law">Its mean μ and deviation σ.</param>
/// <param name="MeanByRate">∂μ/∂k.</param>
/// <param name="MeanByLevel">∂μ/∂θ.</param>
/// <param name="LogDeviationByRate">∂ log σ/∂k.</param>
internal readonly record struct Sensitivity(LinearStep Law, double MeanByRate, double MeanByLevel, double LogDeviationByRate)
{
    public static Sensitivity Of(Component part, double? initial, double time)
    {
        double k = part.ReversionRate, pull = k * time;
        LinearStep law = part.Entry(initial).Then(part.Transition(time));
        return initial is not { } start
            ? new(law, 0, 1, -0.5 / k)
            : new(
                law,
                -time * (start - part.Mean) * Math.Exp(-pull),
                -Elementary.ExpM1(-pull),
                pull < 1e-4 ? time * ((pull / 6) - 0.5) : (time / Elementary.ExpM1(2 * pull)) - (0.5 / k));
    }
}

using FastFade.Bench.Common;

namespace FastFade.Bench.Studies;

/// <summary>
/// Tables 2 and 3 of Delgado-Vences (2026): the derivative of E[Z] in β1, by Malliavin weights and by differences.
/// </summary>
/// <remarks>The paper gives no k, T or γ. These are k = 1, T = 1, N = 100 and γ = 0.5, from a start at θ.</remarks>
internal static class GradientStudy
{
    private const int Paths = 4_000_000;

    public static void Run()
    {
        (string Name, FadeProblem Problem)[] regimes =
        [
            ("θ = 0, β = 0.5", Regime(0, 0, 0.5, 0.5)),
            ("θ = (0.8, 0.2), β = 0.5", Regime(0.8, 0.2, 0.5, 0.5)),
            ("θ = 0, β = 1.2", Regime(0, 0, 1.2, 0.5)),
            ("θ = 1, β = 0.5, γ = 0.4", Regime(1, 1, 0.5, 0.4)),
        ];
        Markdown.Header(["method", .. regimes.Select(regime => regime.Name)]);
        Row("exact", new() { Method = GradientMethod.Exact });
        Row("Malliavin", new() { Method = GradientMethod.Malliavin, Paths = Paths });
        foreach (double step in (double[])[0.1, 0.05, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6])
        {
            Row($"step {step:0.######}", new() { Method = GradientMethod.Difference, Step = step, Paths = Paths });
        }

        void Row(string name, GradientOptions options) => Markdown.Row([name, .. regimes.Select(regime =>
        {
            Estimate slope = FadeTime.MeanGradient(regime.Problem, options with { Parameters = [Parameter.Beta1] }).Derivative(
                Parameter.Beta1);
            return options.Paths is null
                ? $"{slope.Value:0.0000}"
                : $"{slope.Value:0.0000} ({slope.Error * slope.Error * Paths:g3})";
        })]);
    }

    private static FadeProblem Regime(double theta1, double theta2, double beta, double threshold) => new(
        Channel.Beckmann(new(1, theta1, beta), new(1, theta2, beta)), Threshold.FromEnvelope(threshold), 1, 100, Start.At(
            theta1, theta2));
}

using FastFade.Bench.Common;

namespace FastFade.Bench.Studies;

/// <summary>Sets the tails of projected channels beside the true ones.</summary>
/// <remarks>
/// The truth is sampled, so it takes 400 samples, and the row of 200 shows how little more of them would change it.
/// </remarks>
internal static class ProjectionStudy
{
    public static void Run()
    {
        Markdown.Header("channel", "w", "true, N = 200", "true, N = 400", "exact projection", "affine projection");
        (string, Func<int?, FadeProblem>, double[])[] cases =
            [("Rice", Problems.Rice, [1, 2.5, 3.5]), ("Hoyt", Problems.Hoyt, [0.5, 2, 3])];
        foreach (var (name, problem, times) in cases)
        {
            FadeTimeDistribution Solve(int? steps, Projection projection) => FadeTime.Distribution(
                problem(steps),
                new(
                    )
                {
                    At = times,
                    Projection = projection,
                    RelativeError = 1e-3,
                    Method = steps is null ? default : DistributionMethod.Exact
                });
            FadeTimeDistribution?[] results =
            [
                Solve(200, Projection.None),
                Solve(400, Projection.None),
                Solve(null, Projection.Exact),
                name == "Rice" ? Solve(null, Projection.Affine) : null,
            ];
            foreach (double w in times)
            {
                Markdown.Row([name, $"{w}", .. results.Select(result => $"{result?.Exceeding(w).Value:0.00e0}")]);
            }
        }
    }
}

using FastFade.Bench.Common;
using FastFade.Core.Binding;
using FastFade.Estimators.Binding;
using FastFade.Estimators.Fades;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Rates;

namespace FastFade.Bench.Studies;

/// <summary>How often the 95% intervals on wideband links hold the truth, and their variance for each path.</summary>
/// <remarks>
/// The references of tests/reference are hardly more accurate than one run. So the truth is the mean of all the runs, which are
/// unbiased and so show any that is too low, and the table sets the reference beside it.
/// </remarks>
internal static class WidebandCoverageStudy
{
    private const int Seeds = 200;

    private const string Walking = "speed-kmh 3 carrier-ghz 4 sample-period 0.001 at 0.001";

    private const string OnTdlA = "profile tdl-a delay-spread-ns 30 bandwidth-mhz 20 subcarriers 32";

    public static void Run()
    {
        Markdown.Header(
            "method", "link", "reference", "mean of the runs", $"intervals that hold it, of {Seeds}", "variance per path / P²");
        (string Name, string Flags, double Reference, double Error, long Paths)[] links =
        [
            ("TDL-A", $"{Walking} {OnTdlA} threshold-db -28", 1.3849e-8, 2.9e-10, 150_000),
            ("TDL-A under EESM",
                $"{Walking} {OnTdlA} mapping eesm eesm-beta 1.65 threshold-db -30", 2.8711e-9, 1.1e-10, 1_500_000),
            ("2 branches and an interferer",
                $"{Walking} branches 2 interferer-db 10 threshold-db -52", 8.1238e-9, 1.5e-10, 200_000),
            ("4 branches and an interferer, by MMSE",
                $"{Walking} branches 4 interferer-db 10 combining mmse threshold-db -24", 2.7908e-8, 4.7e-10, 2_000_000),
        ];
        foreach (var (name, flags, reference, error, paths) in links)
        {
            foreach (string method in (string[])["gaussian-tilt", "subset"])
            {
                string all = $"{flags} method {method} paths {paths}";
                Estimate[] runs = [.. Enumerable.Range(1, Seeds).Select(seed => RateOf(all, seed))];
                double mean = runs.Average(run => run.Value);
                double variance = runs.Sum(run => Math.Pow((run.Value / mean) - 1, 2)) / (Seeds - 1);
                Markdown.Row(
                    $"`{method}`",
                    name,
                    $"{reference:0.00e0} ± {error / reference:0.0%}",
                    $"{mean:0.00e0} ± {Math.Sqrt(variance / Seeds):0.0%}",
                    $"{runs.Count(run => run.Lower <= mean && mean <= run.Upper)}",
                    Markdown.Number(variance * paths));
            }
        }
    }

    private static Estimate RateOf(string flags, int seed)
    {
        Question question = new("fades");
        question.Set("seed", seed);
        foreach (string[] flag in flags.Split(' ').Chunk(2))
        {
            question.Flags[flag[0]] = flag[1];
        }

        // The rate of all fades is left out, since it would double the time.
        GivenSettings given = question.Given;
        FadeOptions options = given.ToFadeOptions() with { Backend = Machine.DefaultBackend };
        Request<FadeOptions> request = new(given.ToLongRun(hasThreshold: true), options, given.Needed(QuestionSettings.At));
        ExceedanceRates rates = FadeMethods.Plan(request, CancellationToken.None).Run(new(null, CancellationToken.None));
        return rates.All[0].Rate;
    }
}

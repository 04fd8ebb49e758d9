using BenchmarkDotNet.Running;
using FastFade.Bench;

Dictionary<string, Action> studies = new()
{
    ["coverage"] = CoverageStudy.Run,
    ["gradients"] = GradientStudy.Run,
    ["methods"] = MethodStudy.Run,
    ["projection"] = ProjectionStudy.Run,
    ["scaling"] = ScalingStudy.Run,
};
if (args is ["study", ..])
{
    if (args is not [_, var name] || !studies.TryGetValue(name, out Action? study))
    {
        Console.Error.WriteLine($"error: Name one study: {string.Join(", ", studies.Keys)}.");
        return 2;
    }

    study();
    return 0;
}

var summaries = BenchmarkSwitcher.FromAssembly(typeof(SuiteConfig).Assembly).Run(args, new SuiteConfig());
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;

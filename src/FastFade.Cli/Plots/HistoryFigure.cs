namespace FastFade.Cli.Plots;

/// <summary>Each parameter and the mean fade time, over the iterations of an optimisation.</summary>
internal static class HistoryFigure
{
    public static Figure Of(Design design, string[] names, double? targetMean, string caption)
    {
        IEnumerable<(double, double)> Series(Func<Iterate, double> value) =>
            design.History.Select((at, n) => ((double)n, value(at)));
        Panel Parameter(string name, int index) => new Panel("iteration", name)
            .Line("iterate", Series(at => at.Values[index]))
            .Level("result", design.Values[index].Value);
        Panel mean = new Panel("iteration", "mean fade time (s)")
            .Band("95% interval", [.. design.History.Select((at, n) => ((double)n, at.Mean.Lower, at.Mean.Upper))])
            .Line("estimate", Series(at => at.Mean.Value))
            .Level(targetMean is null ? "result" : "target", targetMean ?? design.Mean.Value);
        return new("The optimiser's history", caption, [.. names.Select(Parameter).Append(mean).Chunk(names.Length > 1 ? 2 : 1)]);
    }
}

using FastFade.Core.Catalogue;

namespace FastFade.Cli.Plots;

/// <summary>P(Z &gt; w) on a logarithmic axis, with its interval.</summary>
internal static class CcdfFigure
{
    /// <summary>More points than the figure has pixels across would only make its file larger.</summary>
    private const int MaxPoints = 1000;

    /// <summary>Draws a curve for a whole distribution, and dots for fade times that the user picked.</summary>
    public static Figure Of(FadeTimeDistribution result, bool isWhole, string caption)
    {
        (double W, Estimate P)[] points = [.. result.FadeTimes.Order().Select(w => (w, result.Exceeding(w)))];

        // Keep one point past the last nonzero value, to show where a simulation ran out of hits.
        points = isWhole ? [.. points.Take(Math.Max(2, Array.FindLastIndex(points, point => point.P.Value > 0) + 2))] : points;
        bool isThinned = points.Length > MaxPoints;
        points = [.. points.Chunk(1 + ((points.Length - 1) / MaxPoints)).Select(chunk => chunk[0])];
        double[] range = [.. points.SelectMany(point => (double[])[point.P.Value, point.P.Upper])];
        Panel panel = new("w (s)", "P(Z > w)", logarithmic: range);
        string name = result.Method.Word() + (result.IsApproximate ? ", approximate" : "");
        if (isWhole)
        {
            // A sampled fade time holds each probability until the next sample.
            double step = isThinned ? 0 : result.Problem.Horizon / result.Problem.Steps ?? 0;
            points = step > 0 ? [.. points.SelectMany(point => new[] { point, (point.W + step, point.P) })] : points;
            panel.Band("95% interval", [.. points.Select(point => (point.W, point.P.Lower, point.P.Upper))])
                .Line(name, points.Select(point => (point.W, point.P.Value)));
        }
        else
        {
            panel.Dots($"{name}, with 95% intervals", points);
        }

        string quantity = result.Quantity == FadeQuantity.Longest ? "longest unbroken fade" : "total fade time";
        return new($"The chance that the {quantity} Z exceeds w", caption, [panel]);
    }
}

using FastFade.Cli.Output;
using FastFade.Cli.Parsing;

namespace FastFade.Cli.Plots;

/// <summary>Plots a sweep: a curve for each point if it has several fade times, or else along the first flag.</summary>
internal static class SweepFigure
{
    /// <summary>A legend has room for this many curves, and a curve for this many points.</summary>
    private const int MaxNamed = 10, MaxPoints = 1000;

    public static Figure Of(Sweep sweep, IReadOnlyList<(int[] Point, Report Report)> answers, string caption)
    {
        bool isAcrossTimes = answers.Any(answer => answer.Report.Rows.Skip(1).Any(row => row.ContainsKey("w")));
        Sweep.Axis first = sweep.Axes[0];
        string title = answers[0].Report.ValueTitle;
        Mark MarkOf(int[] point, Fields row)
        {
            string quantity = row.GetValueOrDefault("name") as string ?? title;
            double x = isAcrossTimes ? (double)row["w"]! : first.Values[point[0]];
            return new(quantity, sweep.Label(point, firstAxis: isAcrossTimes ? 0 : 1), x, (double)row["value"]!);
        }

        Mark[] marks = [.. answers.SelectMany(answer => answer.Report.Rows, (answer, row) => MarkOf(answer.Point, row))];

        // A margin's rows are one number in several units, of which the last is the most useful.
        var quantities = marks.GroupBy(mark => mark.Quantity).ToArray();
        quantities = quantities.Any(each => each.Key == "threshold-db") ? quantities[^1..] : quantities;
        Panel PanelOf(IGrouping<string, Mark> quantity)
        {
            bool isChance = quantity.Key == title && answers[0].Report.Rows.First().ContainsKey("w");
            Panel panel =
                new(isAcrossTimes ? "w (s)" : first.Name, quantity.Key, isChance ? [.. quantity.Select(mark => mark.Y)] : null);
            var curves = quantity.GroupBy(mark => mark.Curve).ToArray();
            foreach (var (index, curve) in curves.Index())
            {
                var points = curve.OrderBy(mark => mark.X).Chunk(1 + (curve.Count() / MaxPoints)).Select(chunk => chunk[0]);
                string? name = curves.Length <= MaxNamed && curve.Key.Length > 0 ? curve.Key : null;
                panel.Curve(name, points.Select(mark => (mark.X, mark.Y)), index);
            }

            return panel;
        }

        string swept = string.Join(" and ", sweep.Axes.Select(axis => axis.Name));
        return new($"{answers[0].Report.Facts["command"]}, over {swept}", caption, [.. quantities.Select(PanelOf).Chunk(2)]);
    }

    private readonly record struct Mark(string Quantity, string Curve, double X, double Y);
}

using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FastFade.Cli.Plots;

/// <summary>One pair of axes, in the style that all figures share. Results are blue, and references are red.</summary>
internal sealed class Panel
{
    public const string Font = "Helvetica, Arial, sans-serif";

    /// <summary>Both stay apart for colour-blind readers.</summary>
    private static readonly OxyColor Blue = OxyColor.Parse("#0072B2"), Red = OxyColor.Parse("#D55E00");

    /// <summary>Those two, and the other dark ones of Okabe and Ito's palette.</summary>
    private static readonly OxyColor[] Colours =
        [Blue, Red, OxyColor.Parse("#009E73"), OxyColor.Parse("#CC79A7"), OxyColor.Parse("#E69F00"), OxyColors.Black];

    private readonly PlotModel plot = new() { DefaultFont = Font, Culture = CultureInfo.InvariantCulture };

    /// <summary>The least value on the vertical axis, where that is logarithmic.</summary>
    private readonly double? floor;

    /// <param name="across">The title of the horizontal axis.</param>
    /// <param name="up">The title of the vertical one.</param>
    /// <param name="logarithmic">The values that a logarithmic vertical axis must show. Null for a linear one.</param>
    public Panel(string across, string up, double[]? logarithmic = null)
    {
        plot.PlotMargins = new(76, 0, 16, 54);
        plot.PlotAreaBorderColor = OxyColors.Gray;
        plot.Padding = new(8, 0, 8, 4);
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopRight,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 10,
            LegendMargin = 0,
            LegendPadding = 5,
        });
        OxyPlot.Axes.Axis vertical = logarithmic is null
            ? new LinearAxis { MinimumPadding = 0.05, MaximumPadding = 0.05 }
            : Log(logarithmic);
        floor = logarithmic is null ? null : vertical.Minimum;
        Add(new LinearAxis { IntervalLength = 70, MinimumPadding = 0.02, MaximumPadding = 0.02 }, AxisPosition.Bottom, across);
        vertical.IntervalLength = 36;
        Add(vertical, AxisPosition.Left, up);
    }

    public Panel Line(string? name, IEnumerable<(double X, double Y)> points, bool isReference = false) =>
        Curve(name, points, index: isReference ? 1 : 0);

    /// <summary>One of several curves. Each index has a colour, and when those run out they return with dashes.</summary>
    public Panel Curve(string? name, IEnumerable<(double X, double Y)> points, int index)
    {
        LineSeries line = new() { Title = name, Color = Colours[index % Colours.Length], StrokeThickness = 1.5 };
        line.LineStyle = index / Colours.Length % 2 == 0 ? LineStyle.Solid : LineStyle.Dash;
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, Shown(point.Y))));
        line.MinimumSegmentLength = 0.5;
        line.MarkerFill = line.Color;
        line.MarkerType = line.Points.Count == 1 ? MarkerType.Square : MarkerType.None;
        plot.Series.Add(line);
        return this;
    }

    /// <summary>A horizontal reference line across the curves drawn so far.</summary>
    public Panel Level(string name, double level)
    {
        double[] places = [.. plot.Series.OfType<LineSeries>().SelectMany(line => line.Points).Select(point => point.X)];
        return Line(name, [(places.Min(), level), (places.Max(), level)], isReference: true);
    }

    public Panel Band(string name, IReadOnlyList<(double X, double Lower, double Upper)> points)
    {
        AreaSeries band = new() { Title = name, Color = OxyColors.Transparent, Fill = OxyColor.FromAColor(70, Blue) };
        band.Points.AddRange(points.Select(point => new DataPoint(point.X, Clipped(point.Lower))));
        band.Points2.AddRange(points.Select(point => new DataPoint(point.X, Clipped(point.Upper))));
        band.MinimumSegmentLength = 0.5;
        plot.Series.Add(band);
        return this;
    }

    /// <summary>A dot for each estimate, on a bar for its interval.</summary>
    public Panel Dots(string name, IReadOnlyList<(double X, Estimate Y)> points)
    {
        ScatterSeries dots = new() { Title = name, MarkerType = MarkerType.Circle, MarkerSize = 3.5, MarkerFill = Blue };
        dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, Shown(point.Y.Value))));
        plot.Series.Add(dots);
        return Line(null, points.SelectMany(point => ((double, double)[])
            [(point.X, Clipped(point.Y.Lower)), (point.X, Clipped(point.Y.Upper)), (point.X, double.NaN)]));
    }

    public Panel Shade(IEnumerable<(double From, double To)> spans)
    {
        foreach (var (from, to) in spans)
        {
            plot.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = from,
                MaximumX = to,
                Fill = OxyColor.FromAColor(50, Red),
                Layer = AnnotationLayer.BelowSeries,
            });
        }

        return this;
    }

    public void Draw(IRenderContext canvas, OxyRect place)
    {
        ((IPlotModel)plot).Update(updateData: true);
        ((IPlotModel)plot).Render(canvas, place);
        if (plot.GetLastPlotException() is { } fault)
        {
            throw new InvalidOperationException("The plot could not be drawn.", fault);
        }
    }

    /// <summary>An axis of whole decades, with room for a dot at either end.</summary>
    private static LogarithmicAxis Log(double[] values)
    {
        double[] decades = [.. values.Where(value => value > 1e-300).Select(Math.Log10).DefaultIfEmpty(0)];
        double top = Math.Ceiling(decades.Max());
        double bottom = Math.Min(top - 1, Math.Floor(decades.Min()));
        double room = 0.03 * (top - bottom);
        return new()
        {
            Minimum = Math.Pow(10, bottom - room),
            Maximum = Math.Pow(10, top + room),
            LabelFormatter = value => value.ToString(value is > 9e-4 and < 2e3 ? "g3" : "0e0", CultureInfo.InvariantCulture),
        };
    }

    private void Add(OxyPlot.Axes.Axis axis, AxisPosition position, string title)
    {
        axis.Position = position;
        axis.Title = title;
        axis.AxisTitleDistance = 10;
        axis.MinorTickSize = 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse("#E8E8E8");
        axis.TicklineColor = OxyColors.Gray;
        axis.ClipTitle = false;
        plot.Axes.Add(axis);
    }

    /// <summary>A value that the axis cannot show is left out.</summary>
    private double Shown(double value) => value < floor || !double.IsFinite(value) ? double.NaN : value;

    private double Clipped(double value) => Math.Max(value, floor ?? double.MinValue);
}

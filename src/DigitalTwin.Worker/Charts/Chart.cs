using System.Security.Cryptography;
using System.Text;
using DigitalTwin.Core;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DigitalTwin.Worker.Charts;

/// <summary>
/// An SVG chart of points, lines, bands and level marks. Whatever shares a colour number belongs together, and
/// whatever has a label is in the legend. Labels are text, never markup, so the SVG is safe to put in a page.
/// </summary>
internal sealed class Chart
{
    private const int Width = 900;
    private const int Height = 520;

    // Okabe and Ito's colours, which stay distinct for colour-blind readers.
    private static readonly OxyColor[] Palette =
        [.. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555" }.Select(OxyColor.Parse)];

    private readonly PlotModel _model;
    private readonly LinearAxis _vertical;

    /// <param name="xTicks">Where the ticks stand and what they say, for an axis whose values are transformed.</param>
    public Chart(
        string title, string xTitle, string yTitle, IReadOnlyDictionary<double, string>? xTicks = null, IReadOnlyDictionary<double, string>? yTicks = null)
    {
        _model = new PlotModel
        {
            Title = Plain(title),
            TitleFontSize = 16,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new OxyThickness(12, 12, 24, 12),
        };
        _model.Axes.Add(NewAxis(AxisPosition.Bottom, xTitle, xTicks));
        _model.Axes.Add(_vertical = NewAxis(AxisPosition.Left, yTitle, yTicks));
        _model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
        });
    }

    public static string AxisTitle(string quantity, string? timeUnit) => timeUnit is null ? quantity : $"{quantity} ({timeUnit}s)";

    /// <summary>Fixes the ends of the axes. What lies outside is cut off.</summary>
    public void Frame((double From, double To) x, (double From, double To) y)
    {
        (_model.Axes[0].Minimum, _model.Axes[0].Maximum) = x;
        (_vertical.Minimum, _vertical.Maximum) = y;
    }

    public Chart Points(string? label, IEnumerable<(double X, double Y)> points, int colour = 0)
    {
        var series = new ScatterSeries { Title = Plain(label), MarkerType = MarkerType.Circle, MarkerSize = 2.5, MarkerFill = Colour(colour) };
        series.Points.AddRange(Drawable(points).Select(point => new ScatterPoint(point.X, point.Y)));
        _model.Series.Add(series);
        return this;
    }

    public Chart Line(string? label, IEnumerable<(double X, double Y)> points, int colour = 0, bool dashed = false)
    {
        var series = new LineSeries
        {
            Title = Plain(label),
            Color = Colour(colour),
            StrokeThickness = 1.75,
            LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid,
        };
        series.Points.AddRange(Drawable(points));
        _model.Series.Add(series);
        return this;
    }

    /// <summary>A shaded range, drawn behind everything else.</summary>
    public Chart Band(string? label, IEnumerable<(double X, double Lower, double Upper)> points, int colour = 0)
    {
        var range = points.Where(point => double.IsFinite(point.Lower + point.Upper)).ToList();
        var series = new AreaSeries
        {
            Title = Plain(label),
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(45, Colour(colour)),
        };
        series.Points.AddRange(Drawable(range.Select(point => (point.X, point.Lower))));
        series.Points2.AddRange(Drawable(range.Select(point => (point.X, point.Upper))));
        _model.Series.Insert(0, series);
        return this;
    }

    /// <summary>Horizontal bars, a row for each category from the top down with a bar of each series, in place of the vertical axis.</summary>
    public Chart Bars(IEnumerable<string> categories, params IEnumerable<(string Label, IEnumerable<double?> Values)> series)
    {
        var rows = new CategoryAxis { Position = AxisPosition.Left, StartPosition = 1, EndPosition = 0, GapWidth = 0.5, TickStyle = TickStyle.None };
        rows.Labels.AddRange(categories.Select(category => Plain(category)!));
        _model.Axes[_model.Axes.IndexOf(_vertical)] = rows;
        foreach (var (colour, (label, values)) in series.Index())
        {
            var bars = new BarSeries { Title = Plain(label), FillColor = Colour(colour) };
            bars.Items.AddRange(values.Select(value => new BarItem(value ?? double.NaN)));
            _model.Series.Add(bars);
        }

        return this;
    }

    /// <summary>A horizontal mark, such as a failure level. The axis stretches to show it.</summary>
    public Chart Level(string label, double y)
    {
        var mark = new LineAnnotation
        {
            Type = LineAnnotationType.Horizontal,
            Y = y,
            Text = Plain(label),
            Color = OxyColors.Firebrick,
            TextColor = OxyColors.Firebrick,
            TextLinePosition = 0.01,
            TextHorizontalAlignment = HorizontalAlignment.Left,
        };
        _model.Annotations.Add(mark);
        return this;
    }

    /// <summary>An <c>svg</c> element, which is both a whole file and ready to embed in HTML.</summary>
    public string ToSvg(int width = Width, int height = Height)
    {
        ShowLevels();
        var svg = SvgExporter.ExportToString(_model, width, height, isDocument: false, new GenerousTextMeasurer());
        svg = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..];

        // Charts in one page share their ids, so each needs its own.
        var id = $"clip{Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(svg)), 0, 4)}-";
        return svg.Replace("<clipPath id=\"clipPath", $"<clipPath id=\"{id}", StringComparison.Ordinal)
            .Replace("clip-path=\"url(#clipPath", $"clip-path=\"url(#{id}", StringComparison.Ordinal)
            .Insert("<svg".Length, $" viewBox=\"0 0 {width} {height}\" role=\"img\"");
    }

    public void Save(string path) => Save(path, [this]);

    /// <summary>Several charts are set one below another in one picture.</summary>
    public static void Save(string path, IReadOnlyList<Chart> charts)
    {
        var panels = charts.Select((chart, index) => $"<g transform=\"translate(0 {index * Height})\">{chart.ToSvg()}</g>");
        var size = $"width=\"{Width}\" height=\"{charts.Count * Height}\" viewBox=\"0 0 {Width} {charts.Count * Height}\"";
        try
        {
            File.WriteAllText(path, charts is [var only] ? only.ToSvg() : $"<svg xmlns=\"http://www.w3.org/2000/svg\" {size}>{string.Concat(panels)}</svg>");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The chart cannot be written to {path}: {failure.Message}", failure);
        }
    }

    private static OxyColor Colour(int number) => Palette[number % Palette.Length];

    private static IEnumerable<DataPoint> Drawable(IEnumerable<(double X, double Y)> points) =>
        points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y)).Select(point => new DataPoint(point.X, point.Y));

    private static TickedAxis NewAxis(AxisPosition position, string title, IReadOnlyDictionary<double, string>? ticks) => new(ticks)
    {
        Position = position,
        Title = Plain(title),
        AxisTitleDistance = 10,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromRgb(232, 232, 232),
        MinorTickSize = 0,
        MinimumPadding = 0.02,
        MaximumPadding = 0.04,
        LabelFormatter = value => ticks?.GetValueOrDefault(value) ?? value.Show(6),
    };

    /// <summary>Drops what XML cannot hold, and breaks up the ^{ and _{ that OxyPlot would set as a formula.</summary>
    private static string? Plain(string? text) => text is null ? null
        : string.Concat(text.EnumerateRunes().Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()))
            .Replace("^{", "^\u200B{", StringComparison.Ordinal).Replace("_{", "_\u200B{", StringComparison.Ordinal);

    private void ShowLevels()
    {
        ((IPlotModel)_model).Update(updateData: true);
        var heights = _model.Annotations.OfType<LineAnnotation>().Select(mark => mark.Y)
            .Concat([_vertical.DataMinimum, _vertical.DataMaximum])
            .Where(double.IsFinite)
            .ToList();
        if (_model.Annotations.Count > 0 && heights.Max() - heights.Min() is > 0 and var span)
        {
            (_vertical.Minimum, _vertical.Maximum) = (heights.Min() - (0.05 * span), heights.Max() + (0.05 * span));
        }
    }
}

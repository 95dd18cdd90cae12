using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace NeuroML.Reports;

/// <summary>Scatter plots with lines for reference.</summary>
internal static class ScatterPlot
{
    private const int Width = 460;
    private const int Height = 400;

    // More dots than this only hide each other, and make the page large.
    private const int MaxPoints = 2000;

    // This share of the range stays free on each side, so that no dot is cut.
    private const double Padding = 0.05;

    /// <summary>Draws points on two equal axes, with the line on which both are the same.</summary>
    public static Html AgainstIdentity(string across, string up, (double X, double Y)[] points)
    {
        double[] values = [.. points.SelectMany(point => new[] { point.X, point.Y })];
        PlotModel plot = Create(Axis(AxisPosition.Bottom, across, values), Axis(AxisPosition.Left, up, values), points);
        plot.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.LinearEquation,
                Slope = 1,
                Color = Charts.Grey,
            }
        );
        return Charts.Picture(plot, Width, Height, $"{up} against {across}");
    }

    /// <summary>Draws points with level lines, of which the first is solid and the others are dashed.</summary>
    /// <param name="across">The title of the horizontal axis.</param>
    /// <param name="up">The title of the vertical axis.</param>
    /// <param name="points">The dots.</param>
    /// <param name="levels">The heights of the lines.</param>
    /// <param name="reach">The vertical axis goes at least this far to both sides of 0, so that plots can share a scale.</param>
    public static Html WithLevels(string across, string up, (double X, double Y)[] points, double[] levels, double reach = 0)
    {
        PlotModel plot = Create(
            Axis(AxisPosition.Bottom, across, [.. points.Select(point => point.X)]),
            Axis(AxisPosition.Left, up, [.. points.Select(point => point.Y), .. levels, -reach, reach]),
            points
        );
        foreach ((int index, double level) in levels.Index())
        {
            LineStyle style = index == 0 ? LineStyle.Solid : LineStyle.Dash;
            plot.Annotations.Add(
                new LineAnnotation
                {
                    Type = LineAnnotationType.Horizontal,
                    Y = level,
                    Color = Charts.Grey,
                    LineStyle = style,
                }
            );
        }

        return Charts.Picture(plot, Width, Height, $"{up} against {across}");
    }

    private static LinearAxis Axis(AxisPosition side, string title, double[] values)
    {
        double range = values.Max() - values.Min();
        double margin = range > 0 ? Padding * range : 1;
        LinearAxis axis = Charts.Axis(side, Charts.Plain(title));
        axis.Minimum = values.Min() - margin;
        axis.Maximum = values.Max() + margin;
        axis.AxisTitleDistance = side == AxisPosition.Left ? 24 : 8;
        return axis;
    }

    private static PlotModel Create(LinearAxis across, LinearAxis up, (double X, double Y)[] points)
    {
        ScatterSeries dots = new()
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 3,
            MarkerFill = OxyColor.FromAColor(140, Palette.Of(0)),
        };
        int[] shown = Sampling.Indices(points.Length, MaxPoints);
        dots.Points.AddRange(shown.Select(index => new ScatterPoint(points[index].X, points[index].Y)));
        PlotModel plot = Charts.Blank();
        plot.PlotMargins = new(72, 6, 14, 42);
        plot.Axes.Add(across);
        plot.Axes.Add(up);
        plot.Series.Add(dots);
        return plot;
    }
}

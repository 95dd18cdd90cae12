using MathNet.Numerics.Statistics;
using NeuroML.Signal;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace NeuroML.Reports;

/// <summary>The beginning of a recording, one channel under another.</summary>
internal static class TraceFigure
{
    private const double Seconds = 10;
    private const double SpreadsInRow = 8;
    private const int Columns = 600;

    public static Html Of(Recording recording, IEnumerable<RejectedEpoch> rejected)
    {
        Segment first = recording.Segments[0];
        int channels = recording.Channels.Count;
        double rate = recording.SampleRate;
        int length = Math.Min(first.Length, (int)(Seconds * rate));
        int samplesInColumn = Math.Max(1, length / Columns);
        float[][] rows = [.. recording.Channels.Select((_, c) => recording.Channel(c)[..length].ToArray())];
        double row = SpreadsInRow * rows.Select(samples => Robust.Spread(samples)).Where(spread => spread > 0).DefaultIfEmpty(1).Median();
        PlotModel plot = Charts.Blank();
        plot.PlotMargins = new(72, 4, 10, 42);
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Title = Say($"Time (s); a row is {row:0.#} µV"),
                Minimum = first.OnsetSeconds,
                Maximum = first.OnsetSeconds + (length / rate),
            }
        );
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Minimum = 0.2 - channels,
                Maximum = 0.8,
                MajorStep = 1,
                TickStyle = TickStyle.None,
                LabelFormatter = y => Charts.Plain(recording.Channels.ElementAtOrDefault((int)Math.Round(-y)) ?? ""),
            }
        );
        foreach ((int c, float[] samples) in rows.Index())
        {
            // Each column keeps its lowest and its highest sample, so that no peak is lost.
            LineSeries line = new() { Color = Palette.Of(0), StrokeThickness = 0.7 };
            float mean = samples.Where(float.IsFinite).DefaultIfEmpty().Average();
            line.Points.AddRange(
                samples
                    .Index()
                    .Chunk(samplesInColumn)
                    .SelectMany(part => new[] { part.MinBy(sample => sample.Item), part.MaxBy(sample => sample.Item) }.Distinct().Order())
                    .Select(sample => new DataPoint(first.OnsetSeconds + (sample.Index / rate), ((sample.Item - mean) / row) - c))
            );
            plot.Series.Add(line);
        }

        foreach (RejectedEpoch epoch in rejected)
        {
            plot.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumX = epoch.OnsetSeconds,
                    MaximumX = epoch.OnsetSeconds + epoch.DurationSeconds,
                    Fill = OxyColor.FromAColor(30, Palette.Of(1)),
                }
            );
        }

        return Charts.Picture(plot, 900, 80 + (22 * channels), "EEG traces");
    }
}

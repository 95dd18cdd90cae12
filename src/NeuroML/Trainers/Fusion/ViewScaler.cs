using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>
/// Standardises and clips each feature, and then scales each view of a row to about unit length. A view is shortened further the
/// farther it lies outside the training rows, so one that is strange in a recording has little say in its answer.
/// </summary>
internal sealed class ViewScaler
{
    private const float ClipAt = 4;

    // A view's length is measured as if it had this many more features of ordinary size. Without them, a view of one feature would
    // keep only its sign. With this many, a larger value always stays the larger one.
    private const double PriorFeatures = ClipAt * ClipAt;

    private readonly Scaler _scaler;
    private readonly string[] _names;
    private readonly int[] _viewOfFeature;
    private readonly Range[][] _ranges;
    private readonly int[] _varyingFeatures;
    private readonly double[] _weights;
    private readonly double _totalWeight;
    private readonly float[] _typicalMeanSquares;

    private ViewScaler(Scaler scaler, string[] names, int[] viewOfFeature, double[] weights, float[] typicalMeanSquares)
    {
        _scaler = scaler;
        _names = names;
        _viewOfFeature = viewOfFeature;
        _weights = weights;
        _typicalMeanSquares = typicalMeanSquares;
        _ranges = [.. names.Select((_, view) => RangesOf(view))];
        _varyingFeatures = Array.ConvertAll(_ranges, ranges => ranges.Sum(range => scaler.Factors[range].Count(factor => factor > 0)));
        _totalWeight = weights.Where((_, view) => _varyingFeatures[view] > 0).Sum();
    }

    /// <summary>The training rows' mean, which is scaled to zero.</summary>
    public float[] Centres => _scaler.Centres;

    /// <param name="rows">The training rows.</param>
    /// <param name="views">The name of each feature's view.</param>
    /// <param name="weightOf">Gives a view's weight from its name.</param>
    public static ViewScaler Fit(float[][] rows, string[] views, Func<string, double> weightOf)
    {
        string[] names = [.. views.Distinct()];
        int[] viewOfFeature = Array.ConvertAll(views, view => Array.IndexOf(names, view));
        ViewScaler scaler = new(FitStandard(rows), names, viewOfFeature, [.. names.Select(weightOf)], []);
        float[] standard = new float[views.Length];
        double[][] meanSquares = [.. names.Select(_ => new double[rows.Length])];
        for (int row = 0; row < rows.Length; row++)
        {
            scaler.Standardise(rows[row], standard);
            for (int view = 0; view < names.Length; view++)
            {
                meanSquares[view][row] = scaler.MeanSquare(standard, view);
            }
        }

        float[] typical = Array.ConvertAll(meanSquares, values => (float)ArrayStatistics.MedianInplace(values));
        return new ViewScaler(scaler._scaler, names, viewOfFeature, scaler._weights, typical);
    }

    public static ViewScaler Read(BinaryReader reader) =>
        new(Scaler.Read(reader), reader.ReadStrings(), reader.ReadArray<int>(), reader.ReadArray<double>(), reader.ReadArray<float>());

    public string ViewOf(int feature) => _names[_viewOfFeature[feature]];

    /// <summary>Scales a row, so that the dot product of two rows is the weighted mean of their views' linear kernels.</summary>
    public void Apply(ReadOnlySpan<float> features, Span<float> scaled)
    {
        Standardise(features, scaled);
        for (int view = 0; view < _names.Length; view++)
        {
            if (_varyingFeatures[view] == 0)
            {
                continue;
            }

            double meanSquare = MeanSquare(scaled, view);
            double strangeness = Math.Max(1, meanSquare / _typicalMeanSquares[view]);
            float factor = (float)Math.Sqrt(_weights[view] / _totalWeight / (meanSquare * _varyingFeatures[view] * strangeness));
            foreach (Range range in _ranges[view])
            {
                TensorPrimitives.Multiply(scaled[range], factor, scaled[range]);
            }
        }
    }

    public float[] Apply(ReadOnlySpan<float> features)
    {
        float[] scaled = new float[features.Length];
        Apply(features, scaled);
        return scaled;
    }

    /// <summary>Adds the nodes that do what <see cref="Apply(ReadOnlySpan{float})"/> does to a graph.</summary>
    public OnnxValue Apply(OnnxValue features)
    {
        OnnxGraph graph = features.Graph;
        OnnxValue standard = _scaler.Apply(features).Max(-ClipAt).Min(ClipAt);
        int[] views = [.. Enumerable.Range(0, _names.Length)];
        OnnxValue membership = graph.Matrix(
            _viewOfFeature.Length,
            views.Length,
            (feature, view) => _viewOfFeature[feature] == view ? 1 : 0
        );
        OnnxValue sumsOfSquares = (standard * standard).MatMul(membership) + graph.Scalar(PriorFeatures);
        OnnxValue meanSquares = sumsOfSquares / graph.Row(_varyingFeatures.Select(count => count + PriorFeatures));
        OnnxValue strangeness = (meanSquares / graph.Row(_typicalMeanSquares)).Max(1);
        OnnxValue shares = graph.Row(
            views.Select(view => _varyingFeatures[view] == 0 ? 0 : _weights[view] / _totalWeight / _varyingFeatures[view])
        );
        OnnxValue factors = (shares / (meanSquares * strangeness)).Apply("Sqrt");
        return standard * factors.Columns(_viewOfFeature);
    }

    public void Write(BinaryWriter writer)
    {
        _scaler.Write(writer);
        writer.WriteStrings(_names);
        writer.WriteArray<int>(_viewOfFeature);
        writer.WriteArray<double>(_weights);
        writer.WriteArray<float>(_typicalMeanSquares);
    }

    // Scaler.Fit allows for missing values and reads column by column, which is several times slower on thousands of features.
    private static Scaler FitStandard(float[][] rows)
    {
        int width = rows[0].Length;
        double[] origin = Array.ConvertAll(rows[0], value => (double)value);
        double[] offsets = new double[width];
        double[] sums = new double[width];
        double[] squares = new double[width];
        foreach (float[] row in rows)
        {
            // Measuring from the first row keeps a large mean from swamping the variance.
            TensorPrimitives.ConvertChecked<float, double>(row, offsets);
            TensorPrimitives.Subtract(offsets, origin, offsets);
            TensorPrimitives.Add(sums, offsets, sums);
            TensorPrimitives.MultiplyAdd(offsets, offsets, squares, squares);
        }

        Scaler scaler = new(new float[width], new float[width]);
        for (int feature = 0; feature < width; feature++)
        {
            double mean = sums[feature] / rows.Length;
            float factor = (float)(1 / Math.Sqrt((squares[feature] / rows.Length) - (mean * mean)));
            scaler.Centres[feature] = (float)(origin[feature] + mean);
            scaler.Factors[feature] = float.IsFinite(factor) ? factor : 0;
        }

        return scaler;
    }

    private void Standardise(ReadOnlySpan<float> features, Span<float> standard)
    {
        TensorPrimitives.Subtract(features, _scaler.Centres, standard);
        TensorPrimitives.Multiply(standard, _scaler.Factors, standard);

        // These forms turn the NaN of an overflow into a limit, which Clamp would pass on.
        TensorPrimitives.MaxNumber(standard, -ClipAt, standard);
        TensorPrimitives.MinNumber(standard, ClipAt, standard);
    }

    private double MeanSquare(ReadOnlySpan<float> standard, int view)
    {
        double sum = PriorFeatures;
        foreach (Range range in _ranges[view])
        {
            sum += Sums.Dot(standard[range], standard[range]);
        }

        return sum / (_varyingFeatures[view] + PriorFeatures);
    }

    // A view's features mostly stand side by side, and runs of them can be processed as vectors.
    private Range[] RangesOf(int view)
    {
        List<Range> ranges = [];
        for (int start = Array.IndexOf(_viewOfFeature, view); start >= 0;)
        {
            int length = _viewOfFeature.AsSpan(start).IndexOfAnyExcept(view);
            int end = length < 0 ? _viewOfFeature.Length : start + length;
            ranges.Add(start..end);
            start = Array.IndexOf(_viewOfFeature, view, end);
        }

        return [.. ranges];
    }
}

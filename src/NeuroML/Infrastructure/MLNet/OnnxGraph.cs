using System.Diagnostics;
using Microsoft.ML.Model.OnnxConverter;

namespace NeuroML;

/// <summary>The graph that <c>ConvertToOnnx</c> is writing. Its nodes must be valid in the operator sets 9 to 12.</summary>
internal sealed class OnnxGraph(OnnxContext context)
{
    private const string StandardDomain = "";
    private const string MachineLearningDomain = "ai.onnx.ml";

    // ML.NET keeps variables and columns under the same names, so a plain name could hide a user's column.
    private const string Prefix = "NeuroML.";

    /// <summary>Returns the value that a column has at this point of the graph.</summary>
    public OnnxValue Column(string name) => new(this, context.GetVariableName(name));

    /// <summary>Makes a value the content of a column, for the later transformers and for the graph's outputs.</summary>
    public void SetColumn(DataViewSchema.Column column, OnnxValue value)
    {
        string variable = context.AddIntermediateVariable(column.Type, column.Name);
        context.CreateNode("Identity", value.Name, variable, context.GetNodeName("Identity"), StandardDomain);
    }

    public OnnxValue Scalar(double value) => new(this, context.AddInitializer(value, Prefix + "scalar"));

    public OnnxValue Row(IEnumerable<float> values) => Row(values.Select(value => (double)value));

    public OnnxValue Row(IEnumerable<double> values)
    {
        double[] row = [.. values];
        return Matrix(1, row.Length, (_, column) => row[column]);
    }

    public OnnxValue Matrix(int rows, int columns, Func<int, int, double> valueAt)
    {
        double[] values = [.. Enumerable.Range(0, rows * columns).Select(index => valueAt(index / columns, index % columns))];
        return new OnnxValue(this, context.AddInitializer(values, [rows, columns], Prefix + "matrix"));
    }

    public OnnxValue Indices(IReadOnlyList<int> indices) =>
        new(this, context.AddInitializer(indices.Select(index => (long)index), [indices.Count], Prefix + "indices"));

    /// <summary>Adds a standard operator, and returns its output.</summary>
    public OnnxValue Node(string type, OnnxValue[] inputs, params (string Name, object Value)[] attributes) =>
        AddNode(StandardDomain, type, inputs, attributes);

    /// <summary>Adds an operator of ONNX's set for classical machine learning, and returns its output.</summary>
    public OnnxValue MachineLearningNode(string type, OnnxValue input, params (string Name, object Value)[] attributes) =>
        AddNode(MachineLearningDomain, type, [input], attributes);

    private static void AddAttribute(OnnxNode node, string name, object value)
    {
        switch (value)
        {
            case int integer:
                node.AddAttribute(name, (long)integer);
                break;
            case Type type:
                node.AddAttribute(name, type);
                break;
            case IEnumerable<int> integers:
                node.AddAttribute(name, integers.Select(integer => (long)integer));
                break;
            case IEnumerable<float> numbers:
                node.AddAttribute(name, numbers);
                break;
            case IEnumerable<string> texts:
                node.AddAttribute(name, texts);
                break;
            default:
                throw new UnreachableException($"The attribute {name} has no type that ONNX knows.");
        }
    }

    private OnnxValue AddNode(string domain, string type, OnnxValue[] inputs, (string Name, object Value)[] attributes)
    {
        string output = context.AddIntermediateVariable(null, Prefix + type, skip: true);
        OnnxNode node = context.CreateNode(type, inputs.Select(input => input.Name), [output], context.GetNodeName(type), domain);
        foreach ((string name, object value) in attributes)
        {
            AddAttribute(node, name, value);
        }

        return new OnnxValue(this, output);
    }
}

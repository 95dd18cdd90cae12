namespace NeuroML;

/// <summary>A tensor of an ONNX graph, as rows × values. Each operation adds a node, and the constants are in double precision.</summary>
internal sealed record OnnxValue(OnnxGraph Graph, string Name)
{
    public static OnnxValue operator +(OnnxValue left, OnnxValue right) => left.Apply("Add", right);

    public static OnnxValue operator -(OnnxValue left, OnnxValue right) => left.Apply("Sub", right);

    public static OnnxValue operator *(OnnxValue left, OnnxValue right) => left.Apply("Mul", right);

    public static OnnxValue operator /(OnnxValue left, OnnxValue right) => left.Apply("Div", right);

    /// <summary>Applies a standard operator that needs no attributes to this value and any others.</summary>
    public OnnxValue Apply(string type, params OnnxValue[] others) => Graph.Node(type, [this, .. others]);

    public OnnxValue Cast<T>() => Graph.Node("Cast", [this], ("to", typeof(T)));

    public OnnxValue Max(double least) => Apply("Max", Graph.Scalar(least));

    public OnnxValue Min(double most) => Apply("Min", Graph.Scalar(most));

    public OnnxValue MatMul(OnnxValue matrix) => Apply("MatMul", matrix);

    /// <summary>Returns the columns at some indices, which may repeat.</summary>
    public OnnxValue Columns(IReadOnlyList<int> indices) => Graph.Node("Gather", [this, Graph.Indices(indices)], ("axis", 1));

    /// <summary>Divides each row by its sum.</summary>
    public OnnxValue Normalised() => this / Graph.Node("ReduceSum", [this], ("axes", Enumerable.Repeat(1, 1)));
}

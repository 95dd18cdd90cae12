namespace NeuroML;

/// <summary>The ONNX form of each kind of fitted model. It works in double precision, so that long sums do not drift.</summary>
internal static class OnnxScores
{
    /// <summary>Adds the nodes that do what <see cref="FittedScorer.Scores"/> does.</summary>
    public static OnnxValue Of(FittedScorer fitted, OnnxValue features)
    {
        // NaN is not less than anything, so this one comparison finds it as well as the infinities.
        OnnxGraph graph = features.Graph;
        OnnxValue isFinite = features.Apply("Abs").Apply("Less", graph.Scalar(double.PositiveInfinity).Cast<float>());
        OnnxValue filled = isFinite.Apply("Where", features, graph.Row(fitted.Means).Cast<float>()).Cast<double>();
        return fitted.Scorer switch
        {
            LinearModel model => Linear(model.Scaler.Apply(filled), model.Weights, model.Biases, model.Task),
            FusionModel model => Linear(model.Scaler.Apply(filled), model.Weights, model.Biases, model.Task),
            _ => Trees(filled, (TreeEnsemble)fitted.Scorer),
        };
    }

    private static OnnxValue Linear(OnnxValue scaled, float[] weights, float[] biases, PredictionTask task)
    {
        int width = weights.Length / biases.Length;
        OnnxValue transposed = scaled.Graph.Matrix(width, biases.Length, (feature, score) => weights[(score * width) + feature]);
        OnnxValue margins = scaled.MatMul(transposed) + scaled.Graph.Row(biases);
        return task == PredictionTask.Regression ? margins.Max(float.MinValue).Min(float.MaxValue) : margins.Apply("Softmax");
    }

    private static OnnxValue Trees(OnnxValue features, TreeEnsemble model)
    {
        OnnxValue sums = SumsOfLeaves(features, model).Cast<double>();
        return model.Output switch
        {
            TreeEnsemble.Combination.Average => sums.Normalised(),
            TreeEnsemble.Combination.Softmax => sums.Apply("Softmax"),
            TreeEnsemble.Combination.OneAgainstRest => LogSigmoid(sums).Apply("Softmax"),
            _ => sums,
        };
    }

    private static OnnxValue LogSigmoid(OnnxValue margins) =>
        margins.Min(0) - (margins.Graph.Scalar(1) + margins.Apply("Abs").Apply("Neg").Apply("Exp")).Apply("Log");

    // The operator takes all trees as parallel lists: one entry for each node, and one for each value of each leaf.
    private static OnnxValue SumsOfLeaves(OnnxValue features, TreeEnsemble model)
    {
        List<PlacedNode> nodes = [];
        List<LeafValue> values = [];
        foreach ((int treeIndex, Tree tree) in model.Trees.Index())
        {
            foreach ((int nodeIndex, Tree.Node node) in tree.Nodes.Index())
            {
                nodes.Add(new PlacedNode(treeIndex, nodeIndex, node));
                for (int k = 0; node.IsLeaf && k < tree.Outputs; k++)
                {
                    values.Add(new LeafValue(treeIndex, nodeIndex, tree.FirstOutput + k, tree.Values[node.Next + k]));
                }
            }
        }

        return features.Graph.MachineLearningNode(
            "TreeEnsembleRegressor",
            features,
            ("n_targets", model.ScoreCount),
            ("nodes_treeids", nodes.Select(placed => placed.Tree)),
            ("nodes_nodeids", nodes.Select(placed => placed.Index)),
            ("nodes_modes", nodes.Select(placed => placed.Node.IsLeaf ? "LEAF" : "BRANCH_LEQ")),
            ("nodes_featureids", nodes.Select(placed => Math.Max(0, placed.Node.Feature))),
            ("nodes_values", nodes.Select(placed => placed.Node.Threshold)),
            ("nodes_truenodeids", nodes.Select(placed => placed.Node.IsLeaf ? 0 : placed.Node.Next)),
            ("nodes_falsenodeids", nodes.Select(placed => placed.Node.IsLeaf ? 0 : placed.Node.Next + 1)),
            ("target_treeids", values.Select(value => value.Tree)),
            ("target_nodeids", values.Select(value => value.Node)),
            ("target_ids", values.Select(value => value.Score)),
            ("target_weights", values.Select(value => value.Value))
        );
    }

    private readonly record struct PlacedNode(int Tree, int Index, Tree.Node Node);

    private readonly record struct LeafValue(int Tree, int Node, int Score, float Value);
}

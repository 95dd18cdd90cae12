using System.Globalization;

namespace NeuroML;

/// <summary>Writes a fitted trainer's columns into an ONNX graph, from its feature vector on.</summary>
internal static class OnnxExport
{
    /// <summary>Refuses a stage that has no ONNX form, or a vote with such a member.</summary>
    public static void RequireExportable(ITransformer model)
    {
        ITransformer[] steps = StageTransformer.Steps(model);
        if (steps is [PredictionTransformer { Stage: VotingStage } vote])
        {
            foreach (ITransformer member in vote.Parts)
            {
                RequireExportable(member);
            }

            return;
        }

        if (steps is [PredictionTransformer { Fitted.Scorer: LinearModel or FusionModel or TreeEnsemble }])
        {
            return;
        }

        string name = steps[0] is StageTransformer fitted ? $"The stage `{fitted.Stage.Id}`" : $"{StockName(steps[0])}, within a vote,";
        throw new InvalidInputException(
            $"{name} cannot be exported to ONNX. NeuroML's linear, fusion and tree trainers can, and a vote of those. "
                + "Give ConvertToOnnx the fitted trainer alone, and rows of features that have come through ml.Data.Cache()."
        );
    }

    /// <summary>Adds the columns that <see cref="ModelOutput.MapTrainer"/> adds.</summary>
    public static void Write(OnnxGraph graph, StageTransformer trainer, DataViewSchema input, DataViewSchema output)
    {
        Target target = ScoreColumns.TargetOf(output);
        OnnxValue scores = Scores(graph, trainer).Cast<float>();
        DataViewSchema.Column evaluation = output.GetColumnOrNull(target.EvaluationColumnName) ?? default;
        if (evaluation.Index >= input.Count)
        {
            graph.SetColumn(evaluation, EncodedLabel(graph.Column(target.ColumnName), input[target.ColumnName], target));
        }

        graph.SetColumn(output[ColumnNames.Score], scores);
        if (target is ClassLabels)
        {
            // Keys count from 1.
            OnnxValue index = graph.Node("ArgMax", [scores], ("axis", 1));
            graph.SetColumn(output[ColumnNames.PredictedLabel], (index + graph.Indices([1])).Cast<uint>());
        }
    }

    private static string StockName(ITransformer stock) => ((stock as IPredictionTransformer<object>)?.Model ?? stock).GetType().Name;

    private static OnnxValue Scores(OnnxGraph graph, ITransformer model)
    {
        PredictionTransformer trainer = (PredictionTransformer)StageTransformer.Steps(model)[0];
        if (trainer.Stage is not VotingStage vote)
        {
            return OnnxScores.Of(trainer.Fitted!, graph.Column(trainer.FeatureColumnName));
        }

        double[] weights = vote.WeightsOf(trainer.Parts);
        return trainer
            .Parts.Select((member, index) => Scores(graph, member) * graph.Scalar(weights[index] / weights.Sum()))
            .Aggregate((sum, share) => sum + share);
    }

    /// <summary>Encodes the true label as <see cref="Target.CreateEncoder"/> does. An unknown class is the missing key.</summary>
    private static OnnxValue EncodedLabel(OnnxValue label, DataViewSchema.Column column, Target target)
    {
        if (target is not ClassLabels classes)
        {
            return label.Cast<float>();
        }

        IReadOnlyList<string> names = column.Type is KeyDataViewType ? ClassLabels.OfKeys(column).Names : classes.Names;
        (string Name, object Value) stored = column.Type switch
        {
            TextDataViewType => ("keys_strings", names),
            KeyDataViewType => ("keys_floats", names.Select((_, index) => index + 1f)),
            BooleanDataViewType => ("keys_floats", names.Select(name => name == bool.TrueString ? 1f : 0)),
            _ => ("keys_floats", names.Select(name => float.Parse(name, CultureInfo.InvariantCulture))),
        };
        List<string> known = [.. classes.Names];
        IEnumerable<int> keys = names.Select(name => known.IndexOf(name) + 1);
        OnnxValue values = column.Type is TextDataViewType ? label : label.Cast<float>();
        return label.Graph.MachineLearningNode("LabelEncoder", values, stored, ("values_int64s", keys), ("default_int64", 0)).Cast<uint>();
    }
}

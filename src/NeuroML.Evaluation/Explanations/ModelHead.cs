namespace NeuroML.Evaluation;

/// <summary>A fitted model taken apart at its features: the steps that compute them, and the classifiers that vote on them.</summary>
internal sealed class ModelHead
{
    private readonly ITransformer[] _steps;
    private readonly string _column;

    private ModelHead(double weight, ITransformer[] steps, int end, string column, IEnumerable<ITransformer> trainer)
    {
        (Weight, _steps, _column) = (weight, steps[..end], column);
        Voters = [.. Vote(trainer.ToArray(), 1)];
    }

    /// <summary>Its share of the model.</summary>
    public double Weight { get; }

    /// <summary>Their weights sum to 1. A null stands for one that is not NeuroML's own.</summary>
    public (double Weight, FittedClassifier? Fitted)[] Voters { get; }

    /// <summary>The steps up to each epoch's features.</summary>
    public ITransformer[] FeatureSteps => _column == ColumnNames.Features ? _steps[..^1] : _steps;

    public static ModelHead[] Of(ITransformer model) => Of(StageTransformer.Steps(model), 1);

    /// <summary>What the classifiers are given for each row: its epochs, or one pooled vector. A row without an answer has none.</summary>
    public (FeaturePlaces Places, float[][][] Rows) Read(IDataView data)
    {
        IDataView view = new TransformerChain<ITransformer>(_steps).Transform(data);
        string[] slots = view.Schema[_column].TextsAnnotation(ColumnNames.SlotNames);
        return (new FeaturePlaces(slots, SignalLayout.Of(view.Schema), _steps.OfType<StageTransformer>().Select(step => step.Stage)),
            view.Collect<float[][]>([_column, .. RowNotes.Inputs(view.Schema)], row =>
            {
                (Func<float[]> features, Func<RowNotes> notes) = (row.ArrayReader<float>(_column), RowNotes.Reader(row));
                return () => notes().IsOk ? [.. features().Chunk(slots.Length)] : [];
            }));
    }

    /// <summary>The mean probabilities of some epochs.</summary>
    public double[] Probabilities(IReadOnlyList<float[]> epochs)
    {
        (double Weight, float[] Scores)[] votes = [.. epochs.SelectMany(epoch => Voters.Select(voter => (voter.Weight / epochs.Count, voter.Fitted!.Probabilities(epoch))))];
        return [.. votes[0].Scores.Select((_, k) => votes.Sum(vote => vote.Weight * vote.Scores[k]))];
    }

    private static ModelHead[] Of(ITransformer[] steps, double weight)
    {
        if (steps is [StageTransformer { Stage: EnsembleStage ensemble } whole, ..])
        {
            return [.. whole.Parts.SelectMany((member, m) => Of(StageTransformer.Steps(member), weight * ensemble.Weights[m] / ensemble.Weights.Sum()))];
        }

        int at = Array.FindIndex(steps, step => step is StageTransformer { Stage: PerEpochStage or PoolStage });
        return at < 0 ? [] : steps[at] is StageTransformer { Stage: PerEpochStage } perEpoch
            ? [new ModelHead(weight, steps, at, ColumnNames.EpochFeatures, perEpoch.Parts)]
            : [new ModelHead(weight, steps, at + 1, ColumnNames.Features, steps.Skip(at + 1).TakeWhile(step => step is not StageTransformer { Stage: AnswerStage }))];
    }

    private static IEnumerable<(double, FittedClassifier?)> Vote(ITransformer[] trainer, double weight) => trainer.SelectMany(StageTransformer.Steps).ToArray() switch
    {
        [StageTransformer { Stage: VotingStage voting } vote] => vote.Parts.SelectMany((member, m) =>
            Vote([member], weight * (voting.Weights is { } weights ? weights[m] / weights.Sum() : 1.0 / vote.Parts.Count))),
        [StageTransformer { Stage: TrainerOptions { FeatureColumnName: ColumnNames.Features } } own] => [(weight, own.Fitted)],
        _ => [(weight, null)],
    };
}

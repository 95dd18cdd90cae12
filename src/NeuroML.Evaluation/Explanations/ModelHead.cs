namespace NeuroML.Evaluation;

/// <summary>A fitted model taken apart at its features: the steps that compute them, and the classifiers that vote on them.</summary>
internal sealed class ModelHead
{
    /// <summary>What the explanations of a fusion model are called.</summary>
    public const string LinearContributions = "Linear contributions";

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
    public (double Weight, FittedScorer? Fitted)[] Voters { get; }

    /// <summary>The steps up to each epoch's features.</summary>
    public ITransformer[] FeatureSteps => _column == ColumnNames.Features ? _steps[..^1] : _steps;

    /// <summary>What its explanations are called.</summary>
    public string Method =>
        Join(
            Voters.Select(voter =>
                voter.Fitted?.Scorer switch
                {
                    INetwork => "Integrated Gradients",
                    FusionModel => LinearContributions,
                    _ => "SHAP values",
                }
            )
        );

    /// <summary>Its first fusion model, if it has one.</summary>
    public FusionModel? Fusion => Voters.Select(voter => voter.Fitted?.Scorer).OfType<FusionModel>().FirstOrDefault();

    public static ModelHead[] Of(ITransformer model) => Of(StageTransformer.Steps(model), 1);

    public static string Join(IEnumerable<string> methods) =>
        string.Join(" and ", methods.SelectMany(method => method.Split(" and ")).Distinct().OrderDescending(StringComparer.Ordinal));

    /// <summary>Some of the items, evenly spaced.</summary>
    public static T[] Spread<T>(T[] items, int most) =>
        items.Length <= most ? items : [.. Enumerable.Range(0, most).Select(k => items[((2 * k) + 1) * items.Length / (2 * most)])];

    /// <summary>What the classifiers are given for each row, up to a number of epochs.</summary>
    public (FeaturePlaces Places, Row[] Rows) Read(IDataView data, int mostEpochs)
    {
        IDataView view = new TransformerChain<ITransformer>(_steps).Transform(data);
        string[] slots = view.Schema[_column].TextsAnnotation(ColumnNames.SlotNames);
        SignalLayout? layout = SignalLayout.Of(view.Schema);
        FeaturePlaces places = new(slots, layout, _steps.OfType<StageTransformer>().Select(step => step.Stage), Fusion);
        return (places, view.Collect<Row>([_column, ColumnNames.Epochs, .. RowNotes.Inputs(view.Schema)], row =>
            {
                Func<float[]> features = row.ArrayReader<float>(_column);
                Func<RowNotes> notes = RowNotes.Reader(row);
                Func<Epoch[]> epochs = EpochColumns.Reader(row);
                return () =>
                    !notes().IsOk
                        ? new Row([], [])
                        : new Row(
                            Spread([.. features().Chunk(slots.Length)], mostEpochs),
                            [
                                .. Spread(epochs(), mostEpochs)
                                    .Select(epoch =>
                                        (_column == ColumnNames.Features ? 0 : epoch.OnsetSeconds, epoch.Length / layout?.SampleRate ?? 0)
                                    ),
                            ]
                        );
            }));
    }

    /// <summary>The mean probabilities of some epochs.</summary>
    public double[] Probabilities(float[][] epochs)
    {
        (double Weight, float[] Scores)[] votes =
        [
            .. Voters.SelectMany(voter =>
                voter
                    .Fitted!.Scorer.Scores(Array.ConvertAll(epochs, epoch => TrainingTable.Filled(epoch, voter.Fitted.Means)))
                    .Select(scores => (voter.Weight / epochs.Length, scores))
            ),
        ];
        return [.. votes[0].Scores.Select((_, k) => votes.Sum(vote => vote.Weight * vote.Scores[k]))];
    }

    private static ModelHead[] Of(ITransformer[] steps, double weight)
    {
        if (steps is [StageTransformer { Stage: EnsembleStage ensemble } whole, ..])
        {
            return
            [
                .. whole.Parts.SelectMany(
                    (member, m) => Of(StageTransformer.Steps(member), weight * ensemble.Weights[m] / ensemble.Weights.Sum())
                ),
            ];
        }

        int at = Array.FindIndex(steps, step => step is StageTransformer { Stage: PerEpochStage or PoolStage });
        return at < 0 ? []
            : steps[at] is StageTransformer { Stage: PerEpochStage } perEpoch
                ? [new ModelHead(weight, steps, at, ColumnNames.EpochFeatures, perEpoch.Parts)]
            :
            [
                new ModelHead(
                    weight,
                    steps,
                    at + 1,
                    ColumnNames.Features,
                    steps.Skip(at + 1).TakeWhile(step => step is not StageTransformer { Stage: AnswerStage })
                ),
            ];
    }

    private static IEnumerable<(double, FittedScorer?)> Vote(ITransformer[] trainer, double weight) =>
        trainer.SelectMany(StageTransformer.Steps).ToArray() switch
        {
            [StageTransformer { Stage: VotingStage voting } vote] => vote.Parts.SelectMany(
                (member, m) =>
                    Vote([member], weight * (voting.Weights is { } weights ? weights[m] / weights.Sum() : 1.0 / vote.Parts.Count))
            ),

            // A consensus weighs its members anew for each epoch, and no share of a feature can follow that. It counts as their plain mean.
            [StageTransformer { Stage: ConsensusOptions or ThresholdStage } outer] => outer.Parts.SelectMany(member =>
                Vote([member], weight / outer.Parts.Count)
            ),
            [StageTransformer { Stage: TrainerOptions { FeatureColumnName: ColumnNames.Features } } own] => [(weight, own.Fitted)],
            _ => [(weight, null)],
        };

    /// <summary>A recording's epochs, or its one pooled vector, with the time of each. One without an answer has none.</summary>
    public sealed record Row(float[][] Epochs, (double Onset, double Seconds)[] Spans);
}

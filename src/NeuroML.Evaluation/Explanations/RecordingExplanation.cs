using System.Numerics.Tensors;

namespace NeuroML.Evaluation;

/// <summary>
/// Why a model answered as it did for one recording. A class's shares sum to its probability, before any calibration, less its baseline.
/// </summary>
public sealed class RecordingExplanation
{
    private const int EpochsAtOnce = 32;

    private readonly Dictionary<string, double> _baseline;
    private readonly Dictionary<string, (double Own, double Typical)> _values = [];
    private readonly List<Focus> _focus = [];

    internal RecordingExplanation(EegModel model, Cohort cohort)
    {
        Entry = cohort.Entries is [var entry]
            ? entry
            : throw new InvalidInputException(
                $"{cohort.Origin}: it has {Counted(cohort.Entries.Count, "recording")}, and an explanation is for one. "
                    + $"Name a file, or narrow it with {Parameter("CohortOptions.Where")}."
            );
        (Model, Prediction) = (model, model.Predict(cohort)[0]);
        Class =
            Prediction.Probabilities.Count > 0
                ? Prediction.Label ?? Prediction.Probabilities.MaxBy(own => own.Value).Key
                : throw new InvalidInputException($"{entry.File}: there is nothing to explain, since it gets {Prediction.Status}");
        ForClass = model.Classes.ToDictionary(name => name, _ => new Attribution());
        _baseline = model.Classes.ToDictionary(name => name, _ => 0.0);
        (ModelHead Head, (FeaturePlaces Places, ModelHead.Row[] Rows) Data)[] heads =
        [
            .. ModelHead
                .Of(model.Transformer)
                .Select(head => (head, head.Read(CohortView.Of(cohort), int.MaxValue)))
                .Where(part => part.Item2.Rows[0].Epochs.Length > 0),
        ];
        if (heads is [] || heads.Any(part => part.Head.Voters.Any(voter => voter.Fitted is null)))
        {
            throw new InvalidInputException(
                "An explanation needs a model of NeuroML's own trainers, or a vote of them. This one has another trainer or transform."
            );
        }

        Method = ModelHead.Join(heads.Select(part => part.Head.Method));

        // An ensemble's members cut their epochs differently, so the time axis is that of the weightiest that has one.
        ModelHead lead = heads.MaxBy(part => (part.Data.Rows[0].Epochs.Length > 1, part.Head.Weight)).Head;
        foreach ((ModelHead head, (FeaturePlaces places, ModelHead.Row[] rows)) in heads)
        {
            Add(head, places, rows[0], head.Weight / heads.Sum(part => part.Head.Weight), head == lead);
        }

        Focus = Foci.Telling(Foci.Mean(_focus));
    }

    /// <summary>The recording.</summary>
    public CohortEntry Entry { get; }

    /// <summary>The model.</summary>
    public EegModel Model { get; }

    /// <summary>Its answer.</summary>
    public EegPrediction Prediction { get; }

    /// <summary>The class that it answers or, if it gives no answer, the most probable one.</summary>
    public string Class { get; }

    /// <summary>
    /// How the probabilities are shared out: <c>SHAP values</c>, <c>Linear contributions</c> for fusion, <c>Integrated Gradients</c> for a
    /// network, or several of those for a vote.
    /// </summary>
    public string Method { get; }

    /// <summary>Each class's probability for typical training recordings.</summary>
    public IReadOnlyDictionary<string, double> Baseline => _baseline;

    /// <summary>For each class, how far each feature moved its probability from there.</summary>
    public IReadOnlyDictionary<string, Attribution> ForClass { get; }

    /// <summary>Each feature's mean in this recording, and in those typical ones.</summary>
    public IReadOnlyDictionary<string, (double Own, double Typical)> Values => _values;

    /// <summary>For <see cref="Class"/>: its shares over the recording's time, and where any networks look.</summary>
    public IReadOnlyList<Focus> Focus { get; }

    private void Add(ModelHead head, FeaturePlaces places, ModelHead.Row row, double weight, bool leads)
    {
        int classes = Model.Classes.Count;
        int target = Model.Classes.ToList().IndexOf(Class);
        double[] sums = new double[places.Slots.Length * classes];
        foreach (int[] epochs in Enumerable.Range(0, row.Epochs.Length).Chunk(EpochsAtOnce))
        {
            foreach ((double[] shares, Focus[] focus) in Compute.Current.Map(epochs.Length, i => Explain(epochs[i])))
            {
                TensorPrimitives.Add(sums, shares, sums);
                _focus.AddRange(focus);
            }
        }

        foreach ((int k, string name) in Model.Classes.Index())
        {
            ForClass[name].Sums.Add(FeatureSums.Of(places, f => sums[(f * classes) + k]), weight / row.Epochs.Length);
            _baseline[name] +=
                weight
                * head.Voters.Sum(voter =>
                    voter.Weight * voter.Fitted!.Scorer.Scores(voter.Fitted.Background).Average(typical => typical[k])
                );
        }

        foreach (
            (string name, float own, float typical) in places.Steps.Names.Zip(Means(row.Epochs), Means(head.Voters[0].Fitted!.Background))
        )
        {
            _values.TryAdd(name, (own, typical));
        }

        (double[], Focus[]) Explain(int epoch)
        {
            double[] shares = Shapley.Of(head, row.Epochs[epoch], classes);
            return (shares, leads ? Foci.InEpoch(head, places, row.Epochs[epoch], shares, target, row.Spans[epoch]) : []);
        }

        float[] Means(float[][] rows) => places.Steps.Means(ColumnMeans.Of([.. rows.SelectMany(own => own)], places.Slots.Length));
    }
}

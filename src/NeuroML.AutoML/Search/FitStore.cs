using System.Diagnostics;

namespace NeuroML.AutoML;

/// <summary>Fits each pipeline on each set of rows once, however many searches ask, and keeps the journal of it.</summary>
internal sealed class FitStore(MLContext ml, FoldPlan plan, Journal? journal)
{
    private readonly Dictionary<string, Fit> _fits = journal?.Fits ?? [];
    private readonly Dictionary<string, double> _featureSeconds = journal?.FeatureSeconds ?? [];
    private readonly Dictionary<string, Dictionary<UInt128, double>> _seconds = [];
    private readonly HashSet<string> _computed = [];
    private readonly List<KeyValuePair<string, Fit>> _unsaved = [];

    /// <summary>How many of the fits that were asked for came from the journal.</summary>
    public int Resumed { get; private set; }

    /// <summary>Of one core, for all the fits that were asked for.</summary>
    public double TotalSeconds => _seconds.Values.Sum(own => own.Values.Sum());

    public Fit this[Candidate candidate, TrainingRows rows] => _fits[Key(candidate, rows)];

    /// <summary>Of one core, for a usual fit of it.</summary>
    public double FitSeconds(Candidate candidate) => _seconds[candidate.Key].Values.Average();

    /// <summary>On the clock, for features that a resumed search has yet to compute.</summary>
    public double SecondsToCompute(string featureKey) => _computed.Contains(featureKey) ? 0 : _featureSeconds.GetValueOrDefault(featureKey);

    public void Ensure((Candidate Candidate, TrainingRows Rows)[] wanted)
    {
        wanted =
        [
            .. wanted
                .DistinctBy(job => Key(job.Candidate, job.Rows))
                .Where(job => _seconds.GetValueOrDefault(job.Candidate.Key)?.ContainsKey(job.Rows.Key) != true),
        ];
        (Candidate Candidate, TrainingRows Rows)[] missing =
        [
            .. wanted.Where(job => !_fits.ContainsKey(Key(job.Candidate, job.Rows))).OrderByDescending(job => job.Candidate.FitCost),
        ];
        Array.ForEach(missing, job => ComputeFeatures(job.Candidate));
        foreach (
            ((Candidate candidate, TrainingRows rows), Fit fit) in missing.Zip(
                Compute.Current.Map(missing.Length, job => Run(missing[job].Candidate, missing[job].Rows))
            )
        )
        {
            _unsaved.Add(new(Key(candidate, rows), _fits[Key(candidate, rows)] = fit));
        }

        Resumed += wanted.Length - missing.Length;
        foreach ((Candidate candidate, TrainingRows rows) in wanted)
        {
            _seconds.TryAdd(candidate.Key, []);
            _seconds[candidate.Key][rows.Key] = this[candidate, rows].Seconds;
        }
    }

    public void Save()
    {
        if (_unsaved.Count > 0)
        {
            journal?.Append(_unsaved, _featureSeconds.Where(features => _computed.Contains(features.Key)));
            _unsaved.Clear();
        }
    }

    private static string Key(Candidate candidate, TrainingRows rows) => $"{candidate.Key} {RowKeys.Spell(rows.Key)}";

    // ML.NET wraps what a getter throws on one of its own threads.
    private static bool IsFailure(Exception error) =>
        !Compute.Current.Cancellation.IsCancellationRequested && error.GetBaseException() is not OperationCanceledException;

    // With all the threads, or the fits would each wait for the same recording.
    private void ComputeFeatures(Candidate candidate)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            if (!_computed.Contains(candidate.FeatureKey))
            {
                IDataView data = LabelledRow.Subset(plan.Data, plan.Rows);
                candidate
                    .Pipeline!.CreateStatelessEstimator(ml)
                    .Fit(data)
                    .Transform(data)
                    .Collect([ColumnNames.Status], row => row.TextReader(ColumnNames.Status));
                _featureSeconds[candidate.FeatureKey] = Stopwatch.GetElapsedTime(start).TotalSeconds;
            }
        }
        catch (Exception error) when (IsFailure(error))
        {
            // Each of its fits fails in the same way, and records why.
        }

        _computed.Add(candidate.FeatureKey);
    }

    private Fit Run(Candidate candidate, TrainingRows rows) =>
        Compute
            .Current.ForPart((int)rows.Key)
            .Run(() =>
            {
                long start = Stopwatch.GetTimestamp();
                try
                {
                    ITransformer model = candidate.Pipeline!.CreateEstimator(ml).Fit(LabelledRow.Subset(plan.Data, rows.Rows));
                    HeldOutAnswer[] answers = HeldOutAnswer.Of(model, plan.Data, [.. plan.Rows.Except(rows.Rows)], plan.Classes);
                    return
                        ScoreColumns.ClassesOf(model.GetOutputSchema(plan.Data.Schema)).Names.Count
                        < rows.Rows.DistinctBy(row => row.Label).Count()
                        ? new Fit([], 0, "it could use no recording of some class.")
                        : new Fit(
                            answers.ToDictionary(answer => answer.Row.Index, answer => answer.Probabilities),
                            Stopwatch.GetElapsedTime(start).TotalSeconds * Compute.Current.ThreadCount
                        );
                }
                catch (Exception error) when (IsFailure(error))
                {
                    return new Fit([], 0, error.GetBaseException().Message);
                }
            });
}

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

    /// <summary>What the user should know about the journal's damage, or null if it had none.</summary>
    public string? JournalDamage => journal?.Damage;

    /// <summary>Of one core, for all the fits that were asked for.</summary>
    public double TotalSeconds => _seconds.Values.Sum(own => own.Values.Sum());

    public Fit this[Candidate candidate, TrainingRows rows] => _fits[Key(candidate, rows)];

    /// <summary>Of one core, for a usual fit of it.</summary>
    public double FitSeconds(Candidate candidate) => _seconds[candidate.Key].Values.Average();

    /// <summary>On the clock, for features that a resumed search has yet to compute.</summary>
    public double SecondsToCompute(string featureKey) => _computed.Contains(featureKey) ? 0 : _featureSeconds.GetValueOrDefault(featureKey);

    /// <summary>
    /// Computes several candidates' features in one pass. Each recording is then read once, and filters that they share run once.
    /// </summary>
    public void ComputeTogether(IEnumerable<Candidate> candidates)
    {
        // A search that resumes may need few of them.
        if (_fits.Count > 0)
        {
            return;
        }

        int threads = Math.Min(Compute.Current.ThreadCount, plan.Rows.Length);
        long start = Stopwatch.GetTimestamp();
        Candidate[] distinct = [.. candidates.DistinctBy(candidate => candidate.FeatureKey)];
        IDataView[] views = [.. distinct.Select(TryFeatures).OfType<IDataView>()];
        DataViewRowCursor[][] cursors = Array.ConvertAll(views, view => view.GetRowCursorSet([view.Schema[ColumnNames.Status]], threads));
        try
        {
            Compute.Current.Map(threads, thread => ReadInStep([.. cursors.Select(set => set[thread])]));
            foreach (Candidate candidate in distinct)
            {
                _featureSeconds[candidate.FeatureKey] = Stopwatch.GetElapsedTime(start).TotalSeconds / distinct.Length;
                _computed.Add(candidate.FeatureKey);
            }
        }
        catch (Exception error) when (IsFailure(error))
        {
            // The candidate at fault fails again in its own trial, which records why.
        }
    }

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

        // The names of thousands of features take longer to work out than a fit takes, so a candidate's fits share one view of them.
        Dictionary<string, Lazy<Prepared>> prepared = missing
            .DistinctBy(job => job.Candidate.Key)
            .ToDictionary(job => job.Candidate.Key, job => new Lazy<Prepared>(() => Prepare(job.Candidate)));
        foreach (
            ((Candidate candidate, TrainingRows rows), Fit fit) in missing.Zip(
                Compute.Current.Map(missing.Length, job => Run(prepared[missing[job].Candidate.Key], missing[job].Rows))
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
            journal?.Append(new JournalLine(_unsaved, [.. _featureSeconds.Where(features => _computed.Contains(features.Key))]));
            _unsaved.Clear();
        }
    }

    private static string Key(Candidate candidate, TrainingRows rows) => $"{candidate.Key} {RowKeys.Serialize(rows.Key)}";

    // ML.NET wraps what a getter throws on one of its own threads.
    private static bool IsFailure(Exception error) =>
        !Compute.Current.Cancellation.IsCancellationRequested && error.GetBaseException() is not OperationCanceledException;

    private static int ReadInStep(DataViewRowCursor[] cursors)
    {
        Func<string>[] statuses = Array.ConvertAll(cursors, cursor => cursor.TextReader(ColumnNames.Status));
        int rows = 0;

        // All the views have the same rows. Asking for a row's status computes its features, which the cache then keeps.
        while (cursors.Length > 0 && Array.TrueForAll(cursors, cursor => cursor.MoveNext()))
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            Array.ForEach(statuses, status => status());
            rows++;
        }

        Array.ForEach(cursors, cursor => cursor.Dispose());
        return rows;
    }

    private IDataView? TryFeatures(Candidate candidate)
    {
        try
        {
            return FeatureTable.Stateless(ml, LabelledRow.Subset(plan.Data, plan.Rows), candidate.Pipeline!);
        }
        catch (Exception error) when (IsFailure(error))
        {
            return null;
        }
    }

    // With all the threads, or the fits would each wait for the same recording.
    private void ComputeFeatures(Candidate candidate)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            if (!_computed.Contains(candidate.FeatureKey))
            {
                TryFeatures(candidate)?.Collect([ColumnNames.Status], row => row.TextReader(ColumnNames.Status));
                _featureSeconds[candidate.FeatureKey] = Stopwatch.GetElapsedTime(start).TotalSeconds;
            }
        }
        catch (Exception error) when (IsFailure(error))
        {
            // Each of its fits fails in the same way, and records why.
        }

        _computed.Add(candidate.FeatureKey);
    }

    private Prepared Prepare(Candidate candidate)
    {
        (IEstimator<ITransformer> stateless, IEstimator<ITransformer> learning) = candidate.Pipeline!.CreateEstimatorInParts(ml);
        IDataView features = stateless.Fit(LabelledRow.Subset(plan.Data, plan.Rows)).Transform(plan.Data);
        RowNotes[] notes = LabelledRow.Subset(features, plan.Rows).Collect(RowNotes.Inputs(features.Schema), RowNotes.Reader);
        return new Prepared(features, plan.Rows.Zip(notes).ToDictionary(), learning);
    }

    private Fit Run(Lazy<Prepared> prepared, TrainingRows rows)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            (IDataView features, Dictionary<LabelledRow, RowNotes> notes, IEstimator<ITransformer> learning) = prepared.Value;
            ITransformer model = Compute.Current.ForPart((int)rows.Key).Run(() => learning.Fit(LabelledRow.Subset(features, rows.Rows)));
            if (ScoreColumns.ClassesOf(model.GetOutputSchema(features.Schema)).Names.Count < rows.Rows.DistinctBy(row => row.Label).Count())
            {
                return new Fit([], 0, "it could use no recording of some class.");
            }

            // A recording without a usable signal gets no scores here, as it would get no answer from the whole model.
            SignalGate gate = SignalGate.Fit(rows.Rows.Select(row => (notes[row], row.Label)));
            HeldOutAnswer[] answers = HeldOutAnswer.Of(model, features, [.. plan.Rows.Except(rows.Rows)], plan.Classes);
            return new Fit(
                answers.ToDictionary(answer => answer.Row.Index, answer => gate.Apply(notes[answer.Row]).IsOk ? answer.Probabilities : []),
                Stopwatch.GetElapsedTime(start).TotalSeconds * Compute.Current.ThreadCount
            );
        }
        catch (Exception error) when (IsFailure(error))
        {
            return new Fit([], 0, error.GetBaseException().Message);
        }
    }

    /// <summary>What all the fits of one candidate share.</summary>
    /// <param name="Features">Every row, after the stages that learn nothing.</param>
    /// <param name="Notes">What those stages say of each labelled row.</param>
    /// <param name="Learning">The other stages.</param>
    private sealed record Prepared(IDataView Features, Dictionary<LabelledRow, RowNotes> Notes, IEstimator<ITransformer> Learning);
}

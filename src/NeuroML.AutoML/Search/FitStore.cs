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

    /// <summary>The CPU time of all the fits that were asked for, in seconds.</summary>
    public double TotalSeconds => _seconds.Values.Sum(ofCandidate => ofCandidate.Values.Sum());

    public Fit this[Candidate candidate, TrainingRows rows] => _fits[new FitRequest(candidate, rows).Key];

    /// <summary>Returns the mean CPU time of one fit of a candidate, in seconds.</summary>
    public double FitSeconds(Candidate candidate) => _seconds[candidate.Key].Values.Average();

    /// <summary>Returns the elapsed time that some features will take, if a resumed search has yet to compute them.</summary>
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
        catch (Exception error) when (CandidateFitter.IsFailure(error))
        {
            // The candidate at fault fails again in its own trial, which records why.
        }
    }

    /// <summary>Makes those of some fits that are not known yet, side by side and with the costliest first.</summary>
    public void Ensure(IEnumerable<FitRequest> requests)
    {
        FitRequest[] wanted = [.. requests.DistinctBy(request => request.Key).Where(request => !WasRequested(request))];
        FitRequest[] missing =
        [
            .. wanted.Where(request => !_fits.ContainsKey(request.Key)).OrderByDescending(request => request.Candidate.FitCost),
        ];
        Dictionary<string, CandidateFitter> fitters = [];
        foreach (Candidate candidate in missing.Select(request => request.Candidate).DistinctBy(candidate => candidate.Key))
        {
            ComputeFeatures(candidate);
            fitters[candidate.Key] = new CandidateFitter(ml, plan, candidate.Pipeline!);
        }

        Fit[] fits = Compute.Current.Map(missing.Length, index => fitters[missing[index].Candidate.Key].Run(missing[index].Rows));
        foreach ((FitRequest request, Fit fit) in missing.Zip(fits))
        {
            _fits[request.Key] = fit;
            _unsaved.Add(new(request.Key, fit));
        }

        Resumed += wanted.Length - missing.Length;
        foreach (FitRequest request in wanted)
        {
            _seconds.TryAdd(request.Candidate.Key, []);
            _seconds[request.Candidate.Key][request.Rows.Key] = _fits[request.Key].Seconds;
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
        catch (Exception error) when (CandidateFitter.IsFailure(error))
        {
            return null;
        }
    }

    // The features are computed first and with all the threads, or the fits would each wait for the same recording.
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
        catch (Exception error) when (CandidateFitter.IsFailure(error))
        {
            // Each of its fits fails in the same way, and records why.
        }

        _computed.Add(candidate.FeatureKey);
    }

    private bool WasRequested(FitRequest request) =>
        _seconds.GetValueOrDefault(request.Candidate.Key)?.ContainsKey(request.Rows.Key) == true;
}

/// <summary>Asks for one candidate to be fitted on one set of rows.</summary>
internal sealed record FitRequest(Candidate Candidate, TrainingRows Rows)
{
    /// <summary>The fit's key in the journal.</summary>
    public string Key { get; } = $"{Candidate.Key} {RowKeys.Serialize(Rows.Key)}";
}

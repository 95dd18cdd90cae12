using System.Numerics.Tensors;

namespace NeuroML.Evaluation;

/// <summary>Which rows each model is trained and tested on. Making it reads labels and subjects, and no sample.</summary>
internal sealed class FoldPlan
{
    private readonly IDataView _data;
    private readonly int _folds, _seed;
    private readonly LabelledRow[] _rows;
    private readonly string[] _classes;
    private readonly int[][] _assigned;

    /// <param name="data">The rows.</param>
    /// <param name="options">The folds, and the columns to read.</param>
    /// <param name="seed">Deals the subjects.</param>
    /// <param name="origin">What messages call the data.</param>
    public FoldPlan(IDataView data, CrossValidationOptions options, int seed, string origin)
    {
        options.Check();
        (_data, _folds, _seed) = (data, options.Folds, seed);
        LabelledRow[] all = Read(data, options, origin);
        _rows = [.. all.Where(row => row.Label.Length > 0)];
        ClassCensus census = new(_rows.Select(row => (row.Subject, row.Label)));
        if (census.FindFaults(_folds).FirstOrDefault() is { } fault)
        {
            throw new InvalidInputException($"{origin}: {fault}");
        }

        _classes = [.. census.Classes.Select(count => count.Name)];
        string[] subjects = [.. _rows.Select(row => row.Subject)];
        int[] labels = [.. _rows.Select(row => Array.IndexOf(_classes, row.Label))];
        _assigned = [.. Enumerable.Range(0, options.Repeats)
            .Select(repeat => SubjectFolds.Assign(subjects, labels, _folds, SplitMix.Derive(seed, repeat)))];
        Findings = [.. Describe(all.Length, census)];
    }

    /// <summary>Folds × repeats.</summary>
    public int Count => _folds * _assigned.Length;

    public Finding[] Findings { get; }

    /// <summary>Fits the estimator without one fold of one repeat, and scores that fold.</summary>
    public HeldOutPrediction[] Test(int split, IEstimator<ITransformer> estimator) => Compute.Current.ForPart(split).Run(() =>
    {
        (int repeat, int fold) = Math.DivRem(split, _folds);
        Dictionary<DataViewRowId, LabelledRow> tested = _rows.Where((_, i) => _assigned[repeat][i] == fold).ToDictionary(row => row.Id);
        ITransformer model = estimator.Fit(new SubsetView(_data, _rows.Select(row => row.Id).Except(tested.Keys).ToHashSet()));
        IDataView scored = model.Transform(new SubsetView(_data, tested.Keys.ToHashSet()));
        int[] places = Places(ScoreColumns.ClassesOf(scored.Schema).Names);
        HeldOutPrediction[] predictions = scored.Collect<HeldOutPrediction>([ColumnNames.Score, .. RowNotes.Inputs(scored.Schema)], row =>
        {
            (Func<DataViewRowId> id, Func<RowNotes> notes) = (row.IdReader(), RowNotes.Reader(row));
            Func<float[]> scores = ScoreColumns.ProbabilityReader(row);
            return () => Answer(repeat, fold, tested.GetValueOrDefault(id()) ?? throw ChangesRows(), notes().IsOk ? scores() : [], places);
        });
        return predictions.Length == tested.Count ? predictions : throw ChangesRows();
    });

    public CrossValidationResult Gather(IEnumerable<HeldOutPrediction[]> splits) =>
        new(_classes, [.. splits.SelectMany(predictions => predictions)], _seed, Findings);

    private static InvalidInputException ChangesRows() =>
        new("The estimator drops or replaces test rows, which would flatter its score. Filter the data before cross-validating.");

    private static LabelledRow[] Read(IDataView data, CrossValidationOptions options, string origin)
    {
        (string label, string? subject) = (options.LabelColumnName, options.SubjectColumnName);
        string[] columns = subject is null ? [label] : [label, subject];
        if (columns.FirstOrDefault(name => data.Schema.GetColumnOrNull(name) is null) is { } absent)
        {
            throw new InvalidInputException($"{origin} has no column `{absent}`. " + (absent == label
                ? "Name the one that holds the classes in LabelColumnName."
                : "Name the one that tells people apart in SubjectColumnName, or set that to null if every row is another person."));
        }

        LabelledRow[] rows = [.. data.Collect<LabelledRow>(columns, row =>
        {
            (Func<DataViewRowId> id, Func<string> name) = (row.IdReader(), row.TextReader(label));
            Func<string> person = subject is null ? () => "" : row.TextReader(subject);
            return () => new LabelledRow(id(), 0, person(), name());
        }).Select((row, index) => row with { Index = index, Subject = subject is null ? Say($"row {index}") : row.Subject })];
        return rows.FirstOrDefault(row => row is { Subject: "", Label: not "" }) is not { } nameless ? rows : throw new InvalidInputException(Say(
            $"{origin} has no `{subject}` in row {nameless.Index}, so one person could be both trained and tested on. " +
            $"Fill it in, or set SubjectColumnName to null if every row is another person."));
    }

    // A model lacks a class that its training fold had no usable row of, and may order the others as it met them.
    private int[] Places(IReadOnlyList<string> modelClasses)
    {
        int[] places = [.. _classes.Select(name => modelClasses.ToList().IndexOf(name))];
        return places.Any(place => place >= 0) ? places : throw new InvalidInputException(
            $"The estimator's classes ({Listed(modelClasses)}) are not the data's labels ({Listed(_classes)}). " +
            "Name the column that it learns in LabelColumnName.");
    }

    private HeldOutPrediction Answer(int repeat, int fold, LabelledRow row, float[] scores, int[] places)
    {
        float[] probabilities = scores.Length == 0 || scores.Any(float.IsNaN) ? [] : [.. places.Select(k => k < 0 ? 0 : scores[k])];
        string? predicted = probabilities.Length == 0 ? null : _classes[TensorPrimitives.IndexOfMax(probabilities)];
        return new HeldOutPrediction(repeat, fold, row.Index, row.Subject, row.Label, predicted, probabilities);
    }

    private IEnumerable<Finding> Describe(int allRows, ClassCensus census)
    {
        if (allRows > _rows.Length)
        {
            yield return new Finding("unlabelled", Say($"Left out, since they have no label: {allRows - _rows.Length} of {allRows} rows."));
        }

        foreach (ClassCensus.Count few in census.Classes.Where(count => count.Subjects < _folds))
        {
            yield return new Finding("small-sample", Say(
                $"The class {Quoted(few.Name)} has {few.Subjects} subjects, too few for each of the {_folds} folds to test one. " +
                $"Its scores say little."));
        }
    }

    private sealed record LabelledRow(DataViewRowId Id, int Index, string Subject, string Label);
}

namespace NeuroML.Evaluation;

/// <summary>Which rows each model is trained and tested on. Making it reads labels and subjects, and no sample.</summary>
internal sealed class FoldPlan
{
    /// <summary>Splits the labelled rows of a view, or refuses rows that cannot be split.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="options">The split, and the columns to read.</param>
    /// <param name="seed">Decides which subjects go together.</param>
    /// <param name="origin">What messages call the data.</param>
    /// <param name="task">Says how the labels are stratified and scored.</param>
    public FoldPlan(IDataView data, CrossValidationOptions options, int seed, string origin, LearningTask task)
    {
        options.Validate();
        LabelledRow[] all = Read(data, options, origin);
        Data = data;
        Seed = seed;
        Task = task;
        Rows = Array.FindAll(all, row => row.Label.Length > 0);

        // Any other way to split has at least two sides.
        int folds = options.IsFolds ? options.Folds ?? CrossValidationOptions.DefaultFolds : 2;
        if (task.Validate(Rows, folds).FirstOrDefault() is { } problem)
        {
            throw new InvalidInputException($"{origin}: {problem}");
        }

        FoldAssignment assignment = FoldAssignment.Of(data, Rows, task.Stratify(Rows), options, seed, origin);
        Classes = [.. Rows.Select(row => row.Label).Distinct().Order(StringComparer.Ordinal)];
        Design = assignment.Design;
        Splits = [.. assignment.Repeats.SelectMany(SplitsOfRepeat)];
        string? lack = Splits.Length == 0 ? task.FindLack([]) : Splits.Select(split => task.FindLack(split.Train)).Max();
        if (lack is not null)
        {
            throw new InvalidInputException($"{origin}: {Design} leaves nothing to test on, or {lack} to train on. Split in another way.");
        }

        Findings = [.. DescribeUnusedRows(all.Length), .. task.DescribeSplits(this, folds)];
    }

    public IDataView Data { get; }

    public int Seed { get; }

    public LearningTask Task { get; }

    /// <summary>The rows that have a label.</summary>
    public LabelledRow[] Rows { get; }

    /// <summary>The distinct labels, in ordinal order.</summary>
    public string[] Classes { get; }

    /// <summary>The split in words.</summary>
    public string Design { get; }

    /// <summary>The folds of the first repeat, then those of the second, and so on.</summary>
    public Split[] Splits { get; }

    /// <summary>What is odd about the split.</summary>
    public Finding[] Findings { get; }

    /// <summary>The factor by which a standard error grows at most, since the splits' training sets overlap.</summary>
    /// <remarks>
    /// Resampling the tested subjects treats J splits' scores as independent, with a variance in proportion to 1 / J. Nadeau and Bengio
    /// (2003) add n_test / n_train to that for the overlap of the training sets. Repeats reuse the same people, and earn nothing.
    /// </remarks>
    public double Widening
    {
        get
        {
            int folds = Splits.Count(split => split.Repeat == 0);
            double tested = Splits.Sum(split => split.Test.Length);
            return Math.Sqrt(1 + (folds * tested / Splits.Sum(split => split.Train.Length)));
        }
    }

    /// <summary>Fits an estimator on a split's training rows. Each split draws its own random numbers.</summary>
    public ITransformer Fit(int split, IEstimator<ITransformer> estimator) =>
        Compute.Current.ForPart(split).Run(() => estimator.Fit(LabelledRow.Subset(Data, Splits[split].Train)));

    /// <summary>Returns a model's predictions for a split's test rows.</summary>
    public HeldOutPrediction[] Test(int split, ITransformer model) => Task.Test(this, Splits[split], model);

    private static LabelledRow[] Read(IDataView data, CrossValidationOptions options, string origin)
    {
        string label = options.LabelColumnName;
        string? subject = options.SubjectColumnName;
        if (data.Schema.GetColumnOrNull(label) is null)
        {
            throw new InvalidInputException($"{origin} has no column `{label}`. Name the one that holds the labels in LabelColumnName.");
        }

        if (subject is not null && data.Schema.GetColumnOrNull(subject) is null)
        {
            throw new InvalidInputException(
                $"{origin} has no column `{subject}`. Name the one that tells people apart in SubjectColumnName, "
                    + "or set that to null if every row is another person."
            );
        }

        LabelledRow[] rows = LabelledRow.Read(data, label, subject);
        if (Array.Find(rows, row => row is { Subject: "", Label: not "" }) is { } nameless)
        {
            throw new InvalidInputException(
                Say($"{origin} has no `{subject}` in row {nameless.Index}, so one person could be both trained and tested on. ")
                    + "Fill it in, or set SubjectColumnName to null if every row is another person."
            );
        }

        return rows;
    }

    // A subject who has any row in the test set lends no row to the training set.
    private IEnumerable<Split> SplitsOfRepeat(int[] foldOfRow, int repeat)
    {
        int folds = foldOfRow.Max() + 1;
        for (int fold = 0; fold < folds; fold++)
        {
            LabelledRow[] test = [.. Rows.Where((_, row) => foldOfRow[row] == fold)];
            HashSet<string> tested = [.. test.Select(row => row.Subject)];
            yield return new Split(repeat, fold, [.. Rows.Where(row => !tested.Contains(row.Subject))], test);
        }
    }

    private IEnumerable<Finding> DescribeUnusedRows(int allRows)
    {
        if (allRows > Rows.Length)
        {
            yield return new Finding("unlabelled", Say($"Left out, since they have no label: {allRows - Rows.Length} of {allRows} rows."));
        }

        int unused = Splits.Max(split => Rows.Length - split.Train.Length - split.Test.Length);
        if (unused > 0)
        {
            yield return new Finding(
                "split",
                "Some subjects have rows on both sides of the split. "
                    + $"Their other rows, up to {Counted(unused, "row")}, were kept out of training."
            );
        }
    }

    /// <summary>One training set with its test set.</summary>
    public sealed record Split(int Repeat, int Fold, LabelledRow[] Train, LabelledRow[] Test)
    {
        /// <summary>Returns a prediction for one of the test rows that has no answer yet.</summary>
        public HeldOutPrediction PredictionFor(LabelledRow row) =>
            new(Repeat, Fold, row.Index, row.Subject, row.Label, Predicted: null, Probabilities: []);
    }
}

namespace NeuroML.Evaluation;

/// <summary>Which rows each model is trained and tested on. Making it reads labels and subjects, and no sample.</summary>
internal sealed class FoldPlan
{
    private readonly int _seed;
    private readonly string _design;

    /// <param name="data">The rows.</param>
    /// <param name="options">The split, and the columns to read.</param>
    /// <param name="seed">Deals the subjects.</param>
    /// <param name="origin">What messages call the data.</param>
    public FoldPlan(IDataView data, CrossValidationOptions options, int seed, string origin)
    {
        options.Check();
        LabelledRow[] all = Read(data, options, origin);
        (Data, _seed, Rows) = (data, seed, [.. all.Where(row => row.Label.Length > 0)]);
        ClassCensus census = new(Rows.Select(row => (row.Subject, row.Label)));
        int folds = options.IsFolds ? options.Folds ?? CrossValidationOptions.UsualFolds : 2;
        if (census.FindFaults(folds).FirstOrDefault() is { } fault)
        {
            throw new InvalidInputException($"{origin}: {fault}");
        }

        Dealing dealing = Dealing.Of(data, Rows, [.. Rows.Select(row => row.Subject)], options, seed, origin);
        (Classes, _design) = ([.. census.Classes.Select(count => count.Name)], dealing.Design);
        Splits =
        [
            .. dealing.Repeats.SelectMany(
                (assigned, repeat) =>
                    Enumerable
                        .Range(0, assigned.Max() + 1)
                        .Select(fold =>
                        {
                            LabelledRow[] test = [.. Rows.Where((_, i) => assigned[i] == fold)];
                            HashSet<string> tested = [.. test.Select(row => row.Subject)];
                            return new Split(repeat, fold, [.. Rows.Where(row => !tested.Contains(row.Subject))], test);
                        })
            ),
        ];
        if (Splits.Length == 0 || Splits.Any(split => split.Train.DistinctBy(row => row.Label).Count() < 2))
        {
            throw new InvalidInputException(
                $"{origin}: {_design} leaves nothing to test on, or fewer than two classes to train on. Split in another way."
            );
        }

        Findings = [.. Describe(all.Length, census, folds)];
    }

    public IDataView Data { get; }

    /// <summary>Those with a label.</summary>
    public LabelledRow[] Rows { get; }

    public string[] Classes { get; }

    public Split[] Splits { get; }

    public Finding[] Findings { get; }

    public ITransformer Fit(int split, IEstimator<ITransformer> estimator) =>
        Compute.Current.ForPart(split).Run(() => estimator.Fit(LabelledRow.Subset(Data, Splits[split].Train)));

    public HeldOutPrediction[] Test(int split, ITransformer model) =>
        [
            .. HeldOutAnswer
                .Of(model, Data, Splits[split].Test, Classes)
                .Select(answer => new HeldOutPrediction(
                    Splits[split].Repeat,
                    Splits[split].Fold,
                    answer.Row.Index,
                    answer.Row.Subject,
                    answer.Row.Label,
                    answer.Answer,
                    answer.Probabilities
                )),
        ];

    /// <remarks>
    /// Resampling the tested subjects treats J splits' scores as independent, with a variance in proportion to 1 / J. Nadeau and Bengio
    /// (2003) add n_test / n_train to that for the overlap of the training sets. Repeats reuse the same people, and earn nothing.
    /// </remarks>
    public CrossValidationResult Gather(IEnumerable<HeldOutPrediction> predictions)
    {
        double widening = Math.Sqrt(
            1
                + (
                    Splits.Count(split => split.Repeat == 0)
                    * (double)Splits.Sum(split => split.Test.Length)
                    / Splits.Sum(split => split.Train.Length)
                )
        );
        return new CrossValidationResult(Classes, [.. predictions], widening, _seed, _design, Findings);
    }

    private static LabelledRow[] Read(IDataView data, CrossValidationOptions options, string origin)
    {
        string label = options.LabelColumnName;
        string? subject = options.SubjectColumnName;
        if (new[] { label, subject }.FirstOrDefault(name => name is not null && data.Schema.GetColumnOrNull(name) is null) is { } absent)
        {
            throw new InvalidInputException(
                $"{origin} has no column `{absent}`. "
                    + (
                        absent == label
                            ? "Name the one that holds the classes in LabelColumnName."
                            : "Name the one that tells people apart in SubjectColumnName, "
                                + "or set that to null if every row is another person."
                    )
            );
        }

        LabelledRow[] rows = LabelledRow.Read(data, label, subject);
        return rows.FirstOrDefault(row => row is { Subject: "", Label: not "" }) is not { } nameless
            ? rows
            : throw new InvalidInputException(
                Say(
                    $"{origin} has no `{subject}` in row {nameless.Index}, so one person could be both trained and tested on. "
                        + $"Fill it in, or set SubjectColumnName to null if every row is another person."
                )
            );
    }

    private IEnumerable<Finding> Describe(int allRows, ClassCensus census, int folds)
    {
        if (allRows > Rows.Length)
        {
            yield return new Finding("unlabelled", Say($"Left out, since they have no label: {allRows - Rows.Length} of {allRows} rows."));
        }

        foreach (ClassCensus.Count few in census.Classes.Where(count => count.Subjects < folds))
        {
            yield return new Finding(
                "small-sample",
                Say(
                    $"The class {Quoted(few.Name)} has {few.Subjects} subjects, "
                        + $"too few for each of the {folds} folds to test one. Its scores say little."
                )
            );
        }

        if (Splits.Max(split => Rows.Length - split.Train.Length - split.Test.Length) is > 0 and var idle)
        {
            yield return new Finding(
                "split",
                $"Some subjects have rows on both sides of the split. "
                    + $"Their other rows, up to {Counted(idle, "row")}, were kept out of training."
            );
        }

        if (Splits.SelectMany(split => Classes.Except(split.Train.Select(row => row.Label))).FirstOrDefault() is { } unseen)
        {
            yield return new Finding(
                "split",
                $"One split tests every subject of the class {Quoted(unseen)}, so its model cannot know that class."
            );
        }
    }

    public sealed record Split(int Repeat, int Fold, LabelledRow[] Train, LabelledRow[] Test);
}

namespace NeuroML;

/// <summary>
/// The first stage for a table of features, as <see cref="ConformStage"/> is for recordings. An input's rows stand in for its epochs.
/// </summary>
[Stage(
    "columns",
    "Takes ready-made features from a table, in place of all signal and feature stages. "
        + "It stores their names, and finds them by name in later tables."
)]
internal sealed record ColumnsStage : StatelessStage
{
    private const int Absent = -1;

    [Option("keep", "The features to use. By default, all. A `*` stands for any characters.", IsMain = true)]
    public IReadOnlyList<string>? Keep { get; init; }

    [Option("drop", "The features to leave out.")]
    public IReadOnlyList<string>? Drop { get; init; }

    internal override PipelineSection? Section => PipelineSection.Features;

    protected internal override string? FindFault() => Keep is [] ? "`keep` is empty." : null;

    internal override SchemaShape OutputShape(SchemaShape input)
    {
        const string Cure = "It is for a table of ready-made features, or FeatureInput objects, and not for recordings.";
        input.Require(this, ColumnNames.Values, "Single vectors", column => column.IsVectorOf(NumberDataViewType.Single), Cure);
        input.Require(this, ColumnNames.Names, "String vectors", column => column.IsVectorOf(TextDataViewType.Instance), Cure);
        return Column.ShapeAfter(input, Columns(["?"]));
    }

    internal override StatelessStage Settle(IDataView data)
    {
        IEnumerable<string[]> namesByRow = data.Collect([ColumnNames.Names], row => row.TextsReader(ColumnNames.Names));
        string[] names = [.. namesByRow.SelectMany(rowNames => rowNames).DistinctBy(Table.Key)];
        IEnumerable<string> kept = Keep is null ? names : Keep.SelectMany(Matching);
        string[] chosen = [.. kept.Except((Drop ?? []).SelectMany(Matching))];
        if (chosen.Length == 0)
        {
            throw new InvalidInputException($"`{Id}` would leave no feature.");
        }

        return new ColumnsStage { Keep = chosen };

        string[] Matching(string pattern)
        {
            string[] matches = Array.FindAll(names, name => Wildcard.Matches(Table.Key(pattern), Table.Key(name)));
            if (matches.Length == 0)
            {
                throw new InvalidInputException($"`{Id}`: there is no feature {Quoted(pattern)}. The features are: {Listed(names, 30)}.");
            }

            return matches;
        }
    }

    internal override Mapping Map(DataViewSchema input, Workspace workspace) =>
        new(Columns(Keep!), [ColumnNames.Values, ColumnNames.Names], (row, _) => Bind(row));

    private static Column[] Columns(IReadOnlyList<string> slots) =>
        [FeatureColumn.Of(slots), .. EpochColumns.Columns(isEpoched: true), .. RowNotes.Columns];

    private static StageResult NoAnswer(string reason) => StageResult.Empty(RowNotes.None with { Status = RowNotes.NoAnswer + reason });

    private Delegate[] Bind(DataViewRow row)
    {
        Func<float[]> readValues = row.ArrayReader<float>(ColumnNames.Values);
        Func<string[]> readNames = row.TextsReader(ColumnNames.Names);

        // Consecutive rows nearly always have the same names, so they are looked up again only when they change.
        string[] names = [];
        int[] indices = IndicesIn(names);
        Func<StageResult> result = row.Once(() =>
        {
            string[] rowNames = readNames();
            if (!rowNames.SequenceEqual(names))
            {
                names = rowNames;
                indices = IndicesIn(names);
            }

            return Pick(readValues(), names.Length, indices);
        });
        return
        [
            Getters.Vector<float>(() => result().Features),
            .. EpochColumns.GettersOf(result),
            .. RowNotes.GettersOf(() => result().Notes),
        ];
    }

    /// <summary>Returns the index of each kept feature among a row's names.</summary>
    private int[] IndicesIn(string[] names)
    {
        ILookup<string, int> indices = names.Index().ToLookup(name => Table.Key(name.Item), name => name.Index);
        return [.. Keep!.Select(name => indices[Table.Key(name)].FirstOrDefault(Absent))];
    }

    private StageResult Pick(float[] values, int width, int[] indices)
    {
        string[] lacking = [.. Keep!.Where((_, i) => indices[i] == Absent)];
        if (lacking.Length > 0)
        {
            return NoAnswer(Say($"it lacks {lacking.Length} of the model's {Counted(indices.Length, "feature")}: {Listed(lacking, 6)}."));
        }

        if (values.Length == 0 || values.Length % width != 0)
        {
            return NoAnswer($"its {Counted(values.Length, "value")} are not whole rows of {Counted(width, "name")}.");
        }

        float[] picked = [.. values.Chunk(width).SelectMany(row => indices.Select(i => float.IsFinite(row[i]) ? row[i] : float.NaN))];
        int missing = picked.Count(float.IsNaN);
        if (missing == picked.Length)
        {
            return NoAnswer("all its values are missing.");
        }

        string[] warnings =
            missing == 0 ? [] : [Say($"{Id}: {missing} of its {picked.Length} values are missing, and take the training mean.")];
        Epoch[] epochs = [.. Enumerable.Range(0, values.Length / width).Select(i => new Epoch(i, Start: 0, Length: 0, OnsetSeconds: 0))];
        return new StageResult(RowNotes.None with { Warnings = warnings }, epochs, RejectedEpochs: 0, picked);
    }
}

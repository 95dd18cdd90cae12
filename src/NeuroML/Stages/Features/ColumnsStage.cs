namespace NeuroML;

/// <summary>What <see cref="ConformStage"/> is to recordings. An input's rows stand in for its epochs.</summary>
[Stage(
    "columns",
    "Takes ready-made features from a table, in place of all signal and feature stages. "
        + "It stores their names, and finds them by name in later tables."
)]
internal sealed record ColumnsStage : StatelessStage
{
    [Option("keep", "The features to use. By default, all. A `*` stands for any characters.", IsMain = true)]
    public IReadOnlyList<string>? Keep { get; init; }

    [Option("drop", "The features to leave out.")]
    public IReadOnlyList<string>? Drop { get; init; }

    internal override PipelineSection? Section => PipelineSection.Features;

    protected internal override string? FindFault() => Keep is [] ? "`keep` is empty." : null;

    internal override SchemaShape Predict(SchemaShape input)
    {
        const string Cure = "It is for a table of ready-made features, or FeatureInput objects, and not for recordings.";
        input.Require(this, ColumnNames.Values, "Single vectors", column => column.IsVectorOf(NumberDataViewType.Single), Cure);
        input.Require(this, ColumnNames.Names, "String vectors", column => column.IsVectorOf(TextDataViewType.Instance), Cure);
        return Column.ShapeAfter(input, Columns(["?"]));
    }

    internal override StatelessStage Settle(IDataView data)
    {
        string[] names =
        [
            .. data.Collect([ColumnNames.Names], row => row.TextsReader(ColumnNames.Names)).SelectMany(own => own).DistinctBy(Table.Key),
        ];
        string[] chosen = [.. (Keep is null ? names : Matching(Keep)).Except(Matching(Drop ?? []))];
        return chosen.Length > 0 ? new ColumnsStage { Keep = chosen } : throw new InvalidInputException($"`{Id}` would leave no feature.");

        IEnumerable<string> Matching(IEnumerable<string> patterns) =>
            patterns.SelectMany(pattern =>
                names.Where(name => Wildcard.Matches(Table.Key(pattern), Table.Key(name))).ToArray() is [_, ..] found
                    ? found
                    : throw new InvalidInputException(
                        $"`{Id}`: there is no feature {Quoted(pattern)}. The features are: {Listed(names, 30)}."
                    )
            );
    }

    internal override Mapping Map(DataViewSchema input, Workspace workspace) =>
        new(Columns(Keep!), [ColumnNames.Values, ColumnNames.Names], (row, _) =>
        {
            Func<float[]> values = row.ArrayReader<float>(ColumnNames.Values);
            Func<string[]> names = row.TextsReader(ColumnNames.Names);
            (string[] Names, int[] Places) last = ([], [.. Keep!.Select(_ => -1)]);
            Func<StageResult> result = row.Once(() =>
            {
                string[] own = names();
                last = own.SequenceEqual(last.Names) ? last : (own, Places(own));
                return Pick(values(), own.Length, last.Places);
            });
            return
            [
                Getters.Vector<float>(() => result().Features),
                .. EpochColumns.GettersOf(result),
                .. RowNotes.GettersOf(() => result().Notes),
            ];
        });

    private static Column[] Columns(IReadOnlyList<string> slots) =>
        [FeatureColumn.Of(slots), .. EpochColumns.Columns(isEpoched: true), .. RowNotes.Columns];

    private int[] Places(string[] names)
    {
        ILookup<string, int> indices = names.Index().ToLookup(name => Table.Key(name.Item), name => name.Index);
        return [.. Keep!.Select(name => indices[Table.Key(name)].FirstOrDefault(-1))];
    }

    private StageResult Pick(float[] values, int width, int[] places)
    {
        string[] lacking = [.. Keep!.Where((_, i) => places[i] < 0)];
        string? fault =
            lacking.Length > 0
                ? $"it lacks {Say($"{lacking.Length} of the model's {Counted(places.Length, "feature")}")}: {Listed(lacking, 6)}."
            : values.Length == 0 || values.Length % width != 0
                ? $"its {Counted(values.Length, "value")} are not whole rows of {Counted(width, "name")}."
            : null;
        float[] picked = fault is null
            ? [.. values.Chunk(width).SelectMany(row => places.Select(place => float.IsFinite(row[place]) ? row[place] : float.NaN))]
            : [];
        int blank = picked.Count(float.IsNaN);
        fault ??= blank == picked.Length ? "all its values are missing." : null;
        return fault is not null
            ? new StageResult(new RowNotes(RowNotes.NoAnswer + fault, [], []), [], 0, [])
            : new StageResult(
                new RowNotes(
                    RowNotes.Ok,
                    blank == 0 ? [] : [Say($"{Id}: {blank} of its {picked.Length} values are missing, and take the training mean.")],
                    []
                ),
                [.. Enumerable.Range(0, values.Length / width).Select(row => new Epoch(row, 0, 0, 0))],
                0,
                picked
            );
    }
}

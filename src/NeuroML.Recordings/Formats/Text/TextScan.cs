namespace NeuroML.Recordings;

/// <summary>Passes once over a text recording. It counts and checks the rows, and keeps their times and markers but no sample.</summary>
internal sealed class TextScan
{
    private readonly TextColumns _columns;
    private readonly TextValues _values;
    private readonly Dictionary<int, (string Text, long First)> _runs = [];

    public TextScan(TextValues values, TextColumns columns)
    {
        _values = values;
        _columns = columns;
        NumberConvention times = new(columns.Time is { } column ? columns.Cells(column) : [], null);
        while (values.Rows.MoveNext())
        {
            TextValues.RowKind kind = values.Kind();
            if (kind == TextValues.RowKind.Event)
            {
                Marks.AddRange(
                    columns
                        .Markers.Where(marker => !values.Rows[marker].IsEmpty)
                        .Select(marker => new Mark(Frames, 0, Table.Clean(values.Rows[marker].ToString())))
                );
            }
            else if (kind == TextValues.RowKind.Samples && IsWhole())
            {
                if (columns.Time is { } time)
                {
                    Times.Add(Seconds(values.Rows[time].ToString(), times));
                }

                FollowRuns(ended: false);
                Frames++;
            }
            else if (kind == TextValues.RowKind.Samples)
            {
                break;
            }

            Compute.Current.Cancellation.ThrowIfCancellationRequested();
        }

        FollowRuns(ended: true);
    }

    public long Frames { get; }

    public bool IsCutOff { get; private set; }

    public List<double> Times { get; } = [];

    public List<Mark> Marks { get; } = [];

    /// <summary>The runs of each class, in the columns that give every sample one.</summary>
    public List<Mark> States { get; } = [];

    private static double Seconds(string cell, NumberConvention spelling)
    {
        try
        {
            return TextCells.Roughly(cell) is not double.NaN and var value ? value : spelling.Parse(Table.Clean(cell));
        }
        catch (FormatException)
        {
            return double.NaN;
        }
    }

    // Returns false for a last row that stops short. Elsewhere, a row of the wrong width would put values under the wrong channels.
    private bool IsWhole()
    {
        TextRows rows = _values.Rows;
        int line = _values.Rows.Line;
        if (rows.SpansLines)
        {
            throw new InvalidDataException(Say($"line {line} has a quotation mark that is not closed. Close it, or remove it."));
        }

        for (int column = _columns.Width; column < rows.Count; column++)
        {
            if (!rows[column].IsEmpty)
            {
                throw new InvalidDataException(
                    Say(
                        $"line {line} has more cells than the {_columns.Width} columns. "
                            + $"If it has decimal commas, save it with semicolons or tabs between the cells."
                    )
                );
            }
        }

        if (rows.Count <= _columns.Channels[^1].Column)
        {
            int found = rows.Count;
            while (rows.MoveNext())
            {
                if (_values.Kind() != TextValues.RowKind.Nothing)
                {
                    throw new InvalidDataException(
                        Say($"line {line} has only {found} of the {_columns.Width} columns. Complete it, or remove it.")
                    );
                }
            }

            IsCutOff = true;
            return false;
        }

        // A value that is no number must stop the file now, and not in the middle of a run.
        foreach ((int column, _) in _columns.Channels)
        {
            _values.Number(column);
        }

        return true;
    }

    // A marker that stays the same over several rows is one, of that length.
    private void FollowRuns(bool ended)
    {
        foreach (int column in _columns.Markers.Concat(_columns.States))
        {
            (string text, long first) = _runs.GetValueOrDefault(column, ("", 0));
            ReadOnlySpan<char> cell = ended ? [] : _values.Rows[column];
            if (cell.SequenceEqual(text))
            {
                continue;
            }

            _runs[column] = (cell.ToString(), Frames);
            if (_columns.States.Contains(column) && !TextCells.IsMissing(text))
            {
                States.Add(new Mark(first, Frames - first, Table.Clean($"{_columns.Name(column)} {text}")));
            }
            else if (!TextCells.IsMissing(text) && TextCells.Roughly(text) != 0)
            {
                Marks.Add(Mark.Lasting(first, Frames - first, Table.Clean(text)));
            }
        }
    }
}

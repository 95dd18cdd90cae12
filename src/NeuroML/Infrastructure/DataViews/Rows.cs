namespace NeuroML;

internal static class Rows
{
    /// <summary>Reads one value from each row, on all the threads at hand, and returns them in the view's order.</summary>
    public static T[] Collect<T>(this IDataView view, IEnumerable<string> columns, Func<DataViewRow, Func<T>> bind)
    {
        Compute compute = Compute.Current;
        DataViewSchema.Column[] needed = [.. columns.Distinct().Select(name => view.Schema[name])];
        DataViewRowCursor[] cursors =
            compute.ThreadCount > 1 ? view.GetRowCursorSet(needed, compute.ThreadCount) : [view.GetRowCursor(needed)];
        bool failed = false;

        // Stock cursors in a set share one feeder, so each needs a thread of its own, and must be closed as soon as it ends.
        return
        [
            .. (compute with { Threads = Math.Max(compute.ThreadCount, cursors.Length) })
                .Map(cursors.Length, Drain)
                .SelectMany(rows => rows)
                .OrderBy(row => row.Batch)
                .Select(row => row.Value),
        ];

        List<(long Batch, T Value)> Drain(int index)
        {
            using DataViewRowCursor cursor = cursors[index];
            List<(long, T)> rows = [];
            try
            {
                Func<T> read = bind(cursor);
                while (!Volatile.Read(ref failed) && cursor.MoveNext())
                {
                    compute.Cancellation.ThrowIfCancellationRequested();
                    rows.Add((cursor.Batch, read()));
                }

                return rows;
            }
            catch
            {
                Volatile.Write(ref failed, true);
                throw;
            }
        }
    }

    public static Func<DataViewRowId> IdReader(this DataViewRow row)
    {
        ValueGetter<DataViewRowId> getter = row.GetIdGetter();
        return () =>
        {
            DataViewRowId id = default;
            getter(ref id);
            return id;
        };
    }

    /// <summary>Calls <paramref name="compute"/> once for each position of the row, however many getters ask.</summary>
    public static Func<T> Once<T>(this DataViewRow row, Func<T> compute)
    {
        long position = long.MinValue;
        T value = default!;
        return () =>
        {
            if (position != row.Position)
            {
                value = compute();
                position = row.Position;
            }

            return value;
        };
    }
}

using NeuroML.Signal;

namespace NeuroML;

/// <summary>Keeps recordings without a usable signal out of training, and from getting an answer.</summary>
/// <param name="Usual">
/// The faults that most training recordings of some class had. They belong to the study, as when a cap leaves inputs unused or a user tests
/// a pipeline on noise, so a recording with one of them keeps its warning and gets its answer.
/// </param>
internal sealed record SignalGate(SignalFault[] Usual)
{
    private const int FewestAlike = 2;

    /// <summary>Lets no fault pass.</summary>
    public static SignalGate Strict { get; } = new([]);

    public static SignalGate Fit(IEnumerable<(RowNotes Notes, string Label)> rows) =>
        new([
            .. rows.Where(row => row.Notes.IsOk)
                .GroupBy(row => row.Label, row => SignalSummary.Of(row.Notes)?.Fault ?? SignalFault.None)
                .SelectMany(faults =>
                    faults.CountBy(fault => fault).Where(same => same.Value >= FewestAlike && 2 * same.Value > faults.Count())
                )
                .Select(same => same.Key)
                .Except([SignalFault.None, SignalFault.Dead]),
        ]);

    /// <summary>The training rows that have an answer so far, and pass the gate that they themselves set.</summary>
    public static T[] Usable<T>(IReadOnlyList<T> rows, Func<T, (RowNotes Notes, string Label)> read)
    {
        SignalGate gate = Fit(rows.Select(read));
        return [.. rows.Where(row => gate.Apply(read(row).Notes).IsOk)];
    }

    /// <summary>The same notes, or ones that say why there is no answer.</summary>
    /// <remarks>That reason replaces any that a later stage gave, such as too many bad channels, which is only a symptom.</remarks>
    public RowNotes Apply(RowNotes notes)
    {
        SignalFault fault = SignalSummary.Of(notes)?.Fault ?? SignalFault.None;
        return fault != SignalFault.None && !Usual.Contains(fault) ? SignalSummary.Refuse(notes) : notes;
    }
}

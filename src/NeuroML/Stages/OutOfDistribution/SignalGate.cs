using NeuroML.Signal;

namespace NeuroML;

/// <summary>Keeps recordings without a usable signal out of training, and from getting an answer.</summary>
/// <param name="Usual">
/// The faults that most training recordings of some class had. They belong to the study, as when a cap leaves inputs unused or a user tests
/// a pipeline on noise, so a recording with one of them keeps its warning and gets its answer.
/// </param>
internal sealed record SignalGate(SignalFault[] Usual)
{
    // One recording's fault is never the study's, even if it is the only recording of its class.
    private const int FewestAlike = 2;

    /// <summary>The gate that lets no fault pass.</summary>
    public static SignalGate Strict { get; } = new([]);

    public static SignalGate Fit(IEnumerable<(RowNotes Notes, string Label)> rows)
    {
        IEnumerable<SignalFault> usual = rows.Where(row => row.Notes.IsOk)
            .GroupBy(row => row.Label, row => FaultOf(row.Notes))
            .SelectMany(faultsOfClass => MajorityFaults([.. faultsOfClass]));
        return new SignalGate([.. usual.Except([SignalFault.None, SignalFault.Dead])]);
    }

    /// <summary>Fits a gate to training rows, and returns those that pass it and have an answer so far.</summary>
    public static T[] Usable<T>(IReadOnlyList<T> rows, Func<T, (RowNotes Notes, string Label)> read)
    {
        SignalGate gate = Fit(rows.Select(read));
        return [.. rows.Where(row => gate.Apply(read(row).Notes).IsOk)];
    }

    /// <summary>Returns the notes unchanged if the recording passes, and otherwise with the reason why it has no answer.</summary>
    /// <remarks>That reason replaces any that a later stage gave, such as too many bad channels, which is only a symptom.</remarks>
    public RowNotes Apply(RowNotes notes)
    {
        SignalFault fault = FaultOf(notes);
        bool passes = fault == SignalFault.None || Usual.Contains(fault);
        return passes ? notes : SignalSummary.Refuse(notes);
    }

    private static SignalFault FaultOf(RowNotes notes) => SignalSummary.Of(notes)?.Fault ?? SignalFault.None;

    private static IEnumerable<SignalFault> MajorityFaults(SignalFault[] faults) =>
        faults
            .CountBy(fault => fault)
            .Where(count => count.Value >= FewestAlike && 2 * count.Value > faults.Length)
            .Select(count => count.Key);
}

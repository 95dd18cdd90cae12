namespace NeuroML;

/// <summary>One recording as a stage sees it, with the means to say what the stage did to it.</summary>
public sealed class StageRow
{
    private readonly string _stage;
    private readonly SamplesSource _source;
    private readonly Dictionary<Delegate, object> _onceResults = [];
    private List<string> _warnings = [];
    private List<string> _notices = [];
    private List<string> _quality = [];
    private string _signal = "";

    internal StageRow(string stage, SamplesSource source, Epoch[] epochs)
    {
        _stage = stage;
        _source = source;
        EpochArray = epochs;
    }

    /// <summary>The signal after the stages before this one. Every sample is finite.</summary>
    public Recording Recording => _source.Read();

    /// <summary>The epochs that are still kept. Before an epoch stage, each continuous segment is one.</summary>
    public IReadOnlyList<Epoch> Epochs => EpochArray;

    internal Epoch[] EpochArray { get; }

    /// <summary>Returns the samples of one channel of one epoch.</summary>
    public ReadOnlySpan<float> Samples(int epoch, int channel) =>
        Recording.Channel(channel).Slice(EpochArray[epoch].Start, EpochArray[epoch].Length);

    /// <summary>
    /// Returns the power spectrum of every channel of every epoch. Consecutive stages that ask for the same one share the work.
    /// </summary>
    public EpochSpectra Spectra(SpectrumOptions options) => _source.Spectra(EpochArray, options);

    /// <summary>Returns Welch's spectrum of every channel of every epoch, with Hann windows of this length.</summary>
    public EpochSpectra Spectra(double windowSeconds) => Spectra(new SpectrumOptions(windowSeconds));

    /// <summary>Computes something about the whole recording once, however many epochs ask for it.</summary>
    public T Once<T>(Func<StageRow, T> compute)
        where T : notnull
    {
        if (!_onceResults.TryGetValue(compute, out object? result))
        {
            result = compute(this);
            _onceResults[compute] = result;
        }

        return (T)result;
    }

    /// <summary>Records something that was done as a matter of course, such as rejecting a few epochs.</summary>
    public void Notice(string message) => _notices.Add($"{_stage}: {message}");

    /// <summary>Records a reason to trust this recording's answer less.</summary>
    public void Warn(string message) => _warnings.Add($"{_stage}: {message}");

    /// <summary>Records a message as a warning or as a notice.</summary>
    internal void Report(string message, bool asWarning)
    {
        if (asWarning)
        {
            Warn(message);
        }
        else
        {
            Notice(message);
        }
    }

    /// <summary>Does a stage's work on the span with its margins, and returns the span.</summary>
    internal Recording Through(Margins margins, Func<StageRow, Recording> apply) => margins.Through(whole => apply(With(whole)), Recording);

    /// <summary>Returns a row with another signal, whose warnings, notices and records go to this one.</summary>
    internal StageRow With(Recording recording) =>
        new(_stage, new SamplesSource(() => recording), EpochColumns.Whole(recording))
        {
            _warnings = _warnings,
            _notices = _notices,
            _quality = _quality,
        };

    /// <summary>Lets the next stages on the same signal reuse something that is costly to compute.</summary>
    /// <param name="key">A value that identifies the result.</param>
    /// <param name="compute">The function that computes the result if no stage has yet.</param>
    /// <param name="isBounded">Whether the result's size has a limit, so that it can be kept however long the recording is.</param>
    internal T Shared<T>(object key, Func<T> compute, bool isBounded = false)
        where T : notnull => _source.Shared(key, compute, isBounded);

    /// <summary>Adds to the row's <see cref="QualityRecord"/>.</summary>
    internal void Record<T>(T entry) => _quality.Add(QualityRecord.Serialize(entry));

    /// <summary>Passes the summary of the raw recording on to the model's last stage.</summary>
    internal void Record(SignalSummary summary) => _signal = summary.Serialize();

    /// <summary>Runs a stage's work, and returns its notes, among them the reason if it gave no answer.</summary>
    internal RowNotes Attempt(Action work)
    {
        try
        {
            work();
            return new RowNotes(RowNotes.Ok, _warnings, _notices) { Quality = _quality, Signal = _signal };
        }
        catch (NoAnswerException refusal)
        {
            return new RowNotes(RowNotes.NoAnswer + refusal.Message, _warnings, _notices) { Quality = _quality };
        }
    }
}

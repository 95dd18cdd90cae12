using System.Globalization;

namespace NeuroML.Recordings;

/// <summary>Plans how a recording's segments fill EDF's data records, which all have one length and must not overlap.</summary>
/// <remarks>
/// A run is a series of records without a pause. A segment begins a new run if its pause leaves room to fill up the record before.
/// Otherwise it stays in the run, after as many filler samples as the pause lasts, and an annotation marks the join.
/// </remarks>
internal sealed class EdfLayout
{
    // Each record carries a time stamp, so tiny records would make a long recording large and slow.
    private const int MostTinyRecords = 100_000;

    private readonly List<Run> _runs = [];
    private readonly List<Annotation> _marks = [];
    private readonly Segment[] _segments;
    private readonly double[] _onsets;
    private readonly double[] _writtenOnsets;
    private readonly double _rate;

    private EdfLayout(Segment[] segments, int samplesPerRecord, double sampleRate)
    {
        SamplesPerRecord = samplesPerRecord;
        RecordDuration = Duration(samplesPerRecord, sampleRate);
        _rate = samplesPerRecord / RecordSeconds;
        _segments = segments;
        _onsets = Array.ConvertAll(segments, segment => segment.OnsetSeconds);
        _writtenOnsets = new double[segments.Length];
    }

    public int SamplesPerRecord { get; }

    /// <summary>The length of a record in seconds, as the header's eight characters spell it.</summary>
    public string RecordDuration { get; }

    public bool HasPauses => _runs.Count > 1;

    /// <summary>The annotations that tell a reader where segments meet, and which samples are filler.</summary>
    public IReadOnlyList<Annotation> Marks => _marks;

    /// <summary>The time at which each record begins.</summary>
    public IEnumerable<double> RecordOnsets =>
        _runs.SelectMany(run =>
            Enumerable.Range(0, (int)(run.Length / SamplesPerRecord)).Select(record => run.Onset + (record * RecordSeconds))
        );

    /// <summary>For each sample in the file, its index in the recording. Filler repeats the sample before it.</summary>
    public IEnumerable<int> SampleIndices => _runs.SelectMany(run => run.Parts).SelectMany(part => part.Indices);

    private double RecordSeconds => double.Parse(RecordDuration, CultureInfo.InvariantCulture);

    public static EdfLayout Of(IReadOnlyList<Segment> all, double sampleRate)
    {
        Segment[] segments = [.. all.Where(segment => segment.Length > 0)];
        EdfLayout layout = new(segments, ChooseRecordSize(segments, sampleRate), sampleRate);
        layout.Place();
        return layout;
    }

    /// <summary>Returns an annotation at its time in the file, where it stands over the same sample as in the recording.</summary>
    public Annotation Move(Annotation annotation)
    {
        // Onsets that do not rise say nothing of the segment in which an annotation lies.
        int segment = Timeline.IndexAtOrBefore(_onsets, annotation.OnsetSeconds);
        segment = segment > 0 && _onsets[segment] <= _onsets[0] ? 0 : segment;
        return annotation with { OnsetSeconds = annotation.OnsetSeconds - _onsets[segment] + _writtenOnsets[segment] };
    }

    private static string Duration(int samples, double sampleRate) => Say($"{samples / sampleRate:F7}")[..8].TrimEnd('0').TrimEnd('.');

    private static double RateError(int samples, double sampleRate) =>
        Math.Round(Math.Abs((double.Parse(Duration(samples, sampleRate), CultureInfo.InvariantCulture) * sampleRate / samples) - 1), 9);

    // The duration must give the rate as exactly as eight characters allow. After that, a record of about a second is best that needs no
    // filler, which other programs would show.
    private static int ChooseRecordSize(Segment[] segments, double rate)
    {
        int total = segments.Sum(segment => segment.Length);
        List<int> runLengths = [];
        double end = double.NegativeInfinity;
        foreach (Segment segment in segments)
        {
            if (segment.OnsetSeconds - end > EdfReader.ShortestPauseSeconds(rate))
            {
                runLengths.Add(0);
            }

            runLengths[^1] += segment.Length;
            end = segment.OnsetSeconds + (segment.Length / rate);
        }

        return Enumerable
            .Range(1, (int)Math.Ceiling(Math.Max(rate, Math.Min(4 * rate, 4096))))
            .MinBy(samples =>
                (
                    RateError: RateError(samples, rate),
                    IsTiny: samples < rate / 2 && total / samples > MostTinyRecords,
                    NeedsFiller: runLengths.Exists(length => length % samples != 0),
                    DistanceFromOneSecond: Math.Abs(Math.Log(samples / rate))
                )
            );
    }

    private void Place()
    {
        _runs.Add(new Run(0));
        foreach ((int index, Segment segment) in _segments.Index())
        {
            if (index > 0)
            {
                Pause(segment.OnsetSeconds - _onsets[0]);
            }

            Run run = _runs[^1];
            _writtenOnsets[index] = End(run);
            if (index > 0)
            {
                _marks.Add(new Annotation(End(run), 0, AnnotationTexts.FilterJoin));
                _marks.Add(new Annotation(End(run), 0, AnnotationTexts.EpochJoin));
            }

            run.Parts.Add(new Part(segment.Start, segment.Length, 0));
            run.Length += segment.Length;
        }

        Fill(RestOfRecord(_runs[^1]));
    }

    // Makes the next sample fall on a time, or as near to it as the rate allows.
    private void Pause(double until)
    {
        // The time stamps are rounded, so a pause that only just counts might not when it is read.
        const double Margin = 1e-6;
        Run run = _runs[^1];
        double seconds = until - End(run);
        if (seconds - (RestOfRecord(run) / _rate) > EdfReader.ShortestPauseSeconds(_rate) + Margin)
        {
            Fill(RestOfRecord(run));
            _runs.Add(new Run(until));
        }
        else
        {
            Fill((int)Math.Round(Math.Max(0, seconds) * _rate));
        }
    }

    private void Fill(int samples)
    {
        if (samples == 0)
        {
            return;
        }

        Run run = _runs[^1];
        _marks.Add(new Annotation(End(run), samples / _rate, AnnotationTexts.Padding));
        run.Parts[^1] = run.Parts[^1] with { Filler = samples };
        run.Length += samples;
    }

    private int RestOfRecord(Run run) => (int)((SamplesPerRecord - (run.Length % SamplesPerRecord)) % SamplesPerRecord);

    private double End(Run run) => run.Onset + (run.Length / _rate);

    /// <summary>One segment of the recording, and the number of filler samples after it.</summary>
    private sealed record Part(int Start, int Length, int Filler)
    {
        public IEnumerable<int> Indices => Enumerable.Range(Start, Length).Concat(Enumerable.Repeat(Start + Length - 1, Filler));
    }

    private sealed class Run(double onset)
    {
        public double Onset => onset;

        public List<Part> Parts { get; } = [];

        public long Length { get; set; }
    }
}

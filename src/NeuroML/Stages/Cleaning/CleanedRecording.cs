namespace NeuroML;

/// <summary>What a pipeline's signal stages made of one recording.</summary>
/// <param name="Entry">The cohort's row.</param>
/// <param name="Status"><c>ok</c>, or <c>no answer: </c> and the reason.</param>
/// <param name="Quality">What was repaired, removed and rejected.</param>
/// <param name="Warnings">Reasons to trust it less.</param>
/// <param name="Notices">What was done as a matter of course.</param>
/// <param name="Signal">The cleaned signal, rejected epochs included. Null for no answer, or if it was not asked for.</param>
public sealed record CleanedRecording(
    CohortEntry Entry,
    string Status,
    QualityRecord Quality,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> Notices,
    Recording? Signal
)
{
    /// <summary>Runs a pipeline's signal stages over a cohort.</summary>
    /// <param name="ml">The context.</param>
    /// <param name="cohort">Of recordings.</param>
    /// <param name="pipeline">Its features and its model are not needed.</param>
    /// <param name="keepSignals">False keeps only the records, so that a cohort need not fit in memory.</param>
    /// <param name="progress">The share of the recordings that are done.</param>
    /// <param name="cancellation">Stops between recordings and between steps of ICA.</param>
    public static IReadOnlyList<CleanedRecording> Compute(
        MLContext ml,
        Cohort cohort,
        Pipeline pipeline,
        bool keepSignals = true,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) =>
        Workspace.Of(ml).Run(() =>
        {
            IDataView source = CohortView.Of(cohort);
            IDataView data = pipeline.CreateSignalEstimator(ml).Fit(source).Transform(source);
            ProgressCounter done = new(progress, cohort.Entries.Count);
            return data.Collect<CleanedRecording>([.. SamplesSource.Inputs(data.Schema), .. RowNotes.Inputs(data.Schema)], row =>
            {
                Func<RowNotes> notes = RowNotes.Reader(row);
                Func<DataViewRowId> id = row.IdReader();
                SamplesSource samples = SamplesSource.Of(row);
                return () =>
                {
                    CleanedRecording cleaned = new(
                        cohort.Entries[(int)id().Low],
                        notes().Status,
                        QualityRecord.Parse(notes().Quality),
                        notes().Warnings,
                        notes().Notices,
                        keepSignals && notes().IsOk ? samples.Read() : null
                    );
                    done.Add();
                    return cleaned;
                };
            });
        }, cancellation);

    /// <summary>
    /// Writes the signal as EDF+, with the file's annotations, and one named <c>BAD_</c> and the reason on each rejected epoch.
    /// </summary>
    /// <exception cref="InvalidInputException">There is no signal, or the file cannot be written.</exception>
    public void Save(string path)
    {
        Recording signal = Signal
            ?? throw new InvalidInputException(
                $"{Entry.File}: {(Status == RowNotes.Ok ? "its signal was not kept." : Status[RowNotes.NoAnswer.Length..])}"
            );
        double start = signal.Segments[0].OnsetSeconds;
        double end = signal.Segments[^1].OnsetSeconds + (signal.Segments[^1].Length / signal.SampleRate);

        // Annotations before or after a whole recording are kept with it. A span keeps only those that touch it.
        RecordingFile source = Entry.Source!;
        double from = start <= source.Segments[0].OnsetSeconds ? double.NegativeInfinity : start;
        double to = end > source.EndSeconds - (1 / signal.SampleRate) ? double.PositiveInfinity : end;
        IEnumerable<Annotation> annotations = source
            .Marks.All.Where(own => own.EndSeconds >= from && own.OnsetSeconds < to)
            .Concat(
                Quality
                    .RejectedEpochs.Where(epoch => epoch.Reason != CutEpochsStage.MarkedBad)
                    .Select(epoch => new Annotation(epoch.OnsetSeconds, epoch.DurationSeconds, $"BAD_{epoch.Reason}"))
            );
        StagedFiles.WriteOne(path, stream =>
            EdfWriter.Write(stream, signal, annotations, Entry.IsSimulated ? EdfHeader.SimulatedMark : EdfHeader.OwnMark)
        );
    }
}

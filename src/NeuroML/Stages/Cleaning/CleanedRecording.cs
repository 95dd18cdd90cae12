namespace NeuroML;

/// <summary>What a pipeline's signal stages made of one recording.</summary>
/// <param name="Entry">The cohort's row.</param>
/// <param name="Status">Either <c>ok</c>, or <c>no answer: </c> and the reason.</param>
/// <param name="Quality">The record of what was repaired, removed and rejected.</param>
/// <param name="Warnings">Reasons to trust the recording less.</param>
/// <param name="Notices">Notes of what was done as a matter of course.</param>
/// <param name="Signal">The cleaned signal, rejected epochs included. It is null without an answer, or if it was not asked for.</param>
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
    /// <param name="ml">The context, which supplies the threads and the cache.</param>
    /// <param name="cohort">A cohort of recordings, and not of ready-made features.</param>
    /// <param name="pipeline">The pipeline. It needs no features and no model.</param>
    /// <param name="keepSignals">Whether to keep the signals. Without them a cohort need not fit in memory.</param>
    /// <param name="progress">A receiver for the share of the recordings that are done.</param>
    /// <param name="cancellation">A token that stops the work between recordings and between steps of ICA.</param>
    public static IReadOnlyList<CleanedRecording> Compute(
        MLContext ml,
        Cohort cohort,
        Pipeline pipeline,
        bool keepSignals = true,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) =>
        Workspace
            .Of(ml)
            .Run(
                () =>
                {
                    IDataView source = CohortView.Of(cohort);
                    IDataView data = pipeline.CreateSignalEstimator(ml).Fit(source).Transform(source);
                    ProgressCounter counter = new(progress, cohort.Entries.Count);
                    return data.Collect<CleanedRecording>(
                        [.. SamplesSource.Inputs(data.Schema), .. RowNotes.Inputs(data.Schema)],
                        row =>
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
                                counter.Add();
                                return cleaned;
                            };
                        }
                    );
                },
                cancellation
            );

    /// <summary>Fails now, rather than after the work, if a cleaned recording of a cohort should not be saved at a path.</summary>
    /// <exception cref="InvalidInputException">The path cannot be written, is an input, or holds a user's file.</exception>
    public static void CheckDestination(string path, Cohort cohort)
    {
        cohort.RequireNotInput(path);
        OutputFile.Check(path, OutputFile.IsOurEdf);
    }

    /// <summary>
    /// Writes the signal as EDF+, with the file's annotations, and one named <c>BAD_</c> and the reason on each rejected epoch.
    /// </summary>
    /// <exception cref="InvalidInputException">There is no signal, or the file cannot be written.</exception>
    public void Save(string path)
    {
        if (Signal is not { } signal)
        {
            string reason = Status == RowNotes.Ok ? "its signal was not kept." : Status[RowNotes.NoAnswer.Length..];
            throw new InvalidInputException($"{Entry.File}: {reason}");
        }

        double start = signal.Segments[0].OnsetSeconds;
        double end = signal.Segments[^1].OnsetSeconds + (signal.Segments[^1].Length / signal.SampleRate);

        // Annotations before or after a whole recording are kept with it. A span keeps only those that touch it.
        RecordingFile source = Entry.Source!;
        double from = start <= source.Segments[0].OnsetSeconds ? double.NegativeInfinity : start;
        double to = end > source.EndSeconds - (1 / signal.SampleRate) ? double.PositiveInfinity : end;
        IEnumerable<Annotation> fromFile = source.Marks.All.Where(mark => mark.EndSeconds >= from && mark.OnsetSeconds < to);
        IEnumerable<Annotation> rejections = Quality
            .RejectedEpochs.Where(epoch => epoch.Reason != CutEpochsStage.MarkedBad)
            .Select(epoch => new Annotation(epoch.OnsetSeconds, epoch.DurationSeconds, $"BAD_{epoch.Reason}"));
        string equipment = Entry.IsSimulated ? EdfHeader.SimulatedMark : EdfHeader.OwnMark;
        StagedFiles.WriteOne(path, stream => EdfWriter.Write(stream, signal, fromFile.Concat(rejections), equipment));
    }
}

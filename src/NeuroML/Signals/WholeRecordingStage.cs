namespace NeuroML;

[Stage(
    "whole",
    "Takes the whole recording as one epoch, in place of `epoch`. The views of `fusion` keep clear of its pauses and bad spans, and other "
        + "feature stages do so inside a `view`. It needs a continuous stretch of 1 s."
)]
internal sealed record WholeRecordingStage : EpochStage
{
    internal override bool Cuts => true;

    protected override IEnumerable<Epoch> Keep(StageRow row)
    {
        Recording recording = row.Recording;
        double usable = ContinuousStretches.Of(recording).Sum(ContinuousStretches.LengthOf) / recording.SampleRate;
        if (recording.BadSpans.Count > 0 && usable < recording.Seconds)
        {
            Action<string> report = 2 * usable < recording.Seconds ? row.Warn : row.Notice;
            report(Say($"the views leave out {recording.Seconds - usable:0.#} s of {recording.Seconds:0.#}, which are marked as bad."));
        }

        return [new Epoch(0, 0, recording.Length, recording.Segments[0].OnsetSeconds)];
    }
}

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
        Range[] stretches = ContinuousStretches.Of(recording);
        int window = ContinuousStretches.FittingLength(recording, stretches, Signal.ViewFrequencies.WindowSeconds);
        int leftOut = recording.Length - stretches.Select(ContinuousStretches.LengthOf).Where(length => length >= window).Sum();
        if (leftOut > 0)
        {
            string message = Say(
                $"the views leave out {leftOut / recording.SampleRate:0.##} s of {recording.Seconds:0.##}, "
                    + $"which are marked as bad or lie in stretches too short for a window."
            );
            row.Report(message, asWarning: 2L * leftOut > recording.Length);
        }

        return [new Epoch(Number: 0, Start: 0, recording.Length, recording.Segments[0].OnsetSeconds)];
    }
}

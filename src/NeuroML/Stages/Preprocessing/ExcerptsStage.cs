namespace NeuroML;

[Stage(
    "excerpts",
    "Cuts a few evenly spaced epochs, in place of `epoch`, so that every recording costs and weighs about the same. "
        + "They avoid pauses and bad spans, and are shortened to fit most of the signal, down to 1 s."
)]
internal sealed record ExcerptsStage : EpochStage
{
    [Option("seconds", "The length of an excerpt.", Min = 0.01, Max = 86_400, IsMain = true)]
    public double Seconds { get; init; } = 8;

    [Option("count", "The most excerpts to cut. They never overlap.", Min = 1, Max = 10_000)]
    public int Count { get; init; } = 4;

    internal override bool Cuts => true;

    protected override IEnumerable<Epoch> Keep(StageRow row)
    {
        Recording recording = row.Recording;
        Range[] stretches = ContinuousStretches.Of(recording);
        int length = ContinuousStretches.FittingLength(recording, stretches, Seconds);
        if (length < Math.Round(Seconds * recording.SampleRate))
        {
            row.Notice(Say($"the excerpts are shortened to {length / recording.SampleRate:0.###} s, to fit its continuous stretches."));
        }

        // Each excerpt is the middle one of an equal share of the recording.
        Epoch[] all = ContinuousStretches.Cut(recording, stretches, length);
        int count = Math.Min(Count, all.Length);
        Epoch[] excerpts = new Epoch[count];
        for (int share = 0; share < count; share++)
        {
            int middle = (int)(((2L * share) + 1) * all.Length / (2 * count));
            excerpts[share] = all[middle] with { Number = share };
        }

        return excerpts;
    }
}

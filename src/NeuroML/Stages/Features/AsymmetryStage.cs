namespace NeuroML;

/// <summary>Two flat channels give 0.</summary>
[Stage("asymmetry", "ln(right power) − ln(left power) in each band, for each pair of channels that face each other.")]
internal sealed record AsymmetryStage : BandStage
{
    protected override FeaturePlan Plan(SignalLayout input, FrequencyBand[] carried)
    {
        (int Left, int Right, FrequencyBand Band)[] slots =
        [
            .. Electrodes.Facing(input.Channels, input.Positions).SelectMany(pair => carried.Select(band => (pair.Left, pair.Right, band))),
        ];
        return slots.Length == 0
            ? FeaturePlan.StepAside("no two channels face each other across the midline")
            : new FeaturePlan(
                [.. slots.Select(slot => $"{input.Channels[slot.Left]}/{input.Channels[slot.Right]}.asymmetry.{slot.Band.Name}")],
                (row, epoch, output) =>
                {
                    for (int i = 0; i < slots.Length; i++)
                    {
                        (int left, int right, FrequencyBand band) = slots[i];
                        output[i] = (float)Math.Log(Power(row, epoch, right, band) / Power(row, epoch, left, band));
                    }
                }
            );
    }
}

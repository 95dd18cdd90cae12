namespace NeuroML;

[Stage("scale", "Brings the features so far to a common scale, which the training fold's epochs set.")]
internal sealed record ScaleStage : LearnedStage
{
    [Option("method", "The centre and the spread.", IsMain = true)]
    public ScaleMethod Method { get; init; }

    protected override void Learn(Example[] examples, string[] slots, BinaryWriter state) =>
        Scaler.Fit([.. examples.SelectMany(example => example.Epochs)], Method).Write(state);

    protected override FeatureChange Read(BinaryReader state, string[] slots)
    {
        Scaler scaler = Scaler.Read(state);
        return new FeatureChange(slots, (features, _, output) => scaler.Apply(features).CopyTo(output));
    }
}

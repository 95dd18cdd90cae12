namespace NeuroML;

/// <summary>
/// The weighted mean and standard deviation of a regression's targets. Boosting and the networks learn standardised targets, so that
/// their penalties and learning rates mean the same in any unit.
/// </summary>
internal sealed record TargetScale(double Mean, double Deviation)
{
    public static TargetScale Of(TrainingSet data)
    {
        float[] targets = data.Targets!;
        double mean = data.MeanTargets()[0];
        double squares = targets.Select((target, row) => data.Weights[row] * (target - mean) * (target - mean)).Sum();
        double deviation = Math.Sqrt(squares / data.Weights.Sum(weight => (double)weight));
        return new TargetScale(mean, deviation > 0 ? deviation : 1);
    }

    public static TargetScale Read(BinaryReader reader) => new(reader.ReadDouble(), reader.ReadDouble());

    public TrainingSet Standardise(TrainingSet data) =>
        data with
        {
            Targets = Array.ConvertAll(data.Targets!, target => (float)((target - Mean) / Deviation)),
        };

    /// <summary>Brings a standardised prediction back to the units of the label.</summary>
    public float Restore(float standard) => (float)(Mean + (Deviation * standard));

    public void Write(BinaryWriter writer)
    {
        writer.Write(Mean);
        writer.Write(Deviation);
    }
}

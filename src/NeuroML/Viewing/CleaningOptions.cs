namespace NeuroML;

/// <summary>The cleaning controls of a viewer. Each stands for a signal stage of a pipeline, and by default all are off.</summary>
public sealed record CleaningOptions
{
    /// <summary>The low edge of the pass band. Null or 0 is none.</summary>
    public double? HighPassHz { get; init; }

    /// <summary>The high edge of the pass band. Null is none.</summary>
    public double? LowPassHz { get; init; }

    /// <summary>Whether to remove mains noise.</summary>
    public bool Notch { get; init; }

    /// <summary>The frequency of the <see cref="Notch"/>. Null takes 50 or 60 Hz, whichever the recording shows.</summary>
    public double? NotchHz { get; init; }

    /// <summary>Whether to look for bad channels, and interpolate them.</summary>
    public bool FindBadChannels { get; init; }

    /// <summary>Channels that are interpolated in any case.</summary>
    public IReadOnlyList<string> BadChannels { get; init; } = [];

    /// <summary><c>average</c>, <c>median</c>, <c>linked-ears</c> or a channel. Null keeps the recorded reference.</summary>
    public string? Reference { get; init; }

    /// <summary>Whether to unmix the recording into independent components, and remove some.</summary>
    public bool Ica { get; init; }

    /// <summary>The components that <see cref="Ica"/> removes. Null removes those that are confidently labelled as artifacts.</summary>
    public IReadOnlyList<int>? ExcludedComponents { get; init; }

    /// <summary>Whether to find the 5 s epochs that would be rejected.</summary>
    public bool RejectEpochs { get; init; }

    /// <summary>Returns this cleaning with the features and the model of the default preset, so that it can be trained as it is.</summary>
    /// <exception cref="InvalidInputException">An option is invalid.</exception>
    public Pipeline ToPipeline()
    {
        List<Stage> signal = FilterStages();
        if (IcaStage() is { } ica)
        {
            signal.Add(ica);
        }

        signal.AddRange(EpochStages());
        Pipeline preset = Pipeline.Load(Pipeline.Default);
        return new Pipeline("cleaning", signal, preset.Features, preset.Model, null);
    }

    /// <summary>Returns the stages that come before ICA.</summary>
    internal List<Stage> FilterStages()
    {
        if (NotchHz is not null && !Notch)
        {
            throw new InvalidInputException($"{Parameter("CleaningOptions.NotchHz")} needs {Parameter("CleaningOptions.Notch")}.");
        }

        List<Stage> stages = [];
        if (Notch)
        {
            stages.Add(new NotchStage { Hz = NotchHz });
        }

        if (PassBandStage() is { } passBand)
        {
            stages.Add(passBand);
        }

        if (FindBadChannels || BadChannels.Count > 0)
        {
            stages.Add(new RepairChannelsStage { Find = FindBadChannels, Channels = BadChannels.Count > 0 ? BadChannels : null });
        }

        if (!string.IsNullOrEmpty(Reference))
        {
            stages.Add(new ReferenceStage { To = [Reference] });
        }

        stages.ForEach(Validate);
        return stages;
    }

    internal IcaStage? IcaStage()
    {
        if (ExcludedComponents is not null && !Ica)
        {
            throw new InvalidInputException($"{Parameter("CleaningOptions.ExcludedComponents")} needs {Parameter("CleaningOptions.Ica")}.");
        }

        if (!Ica)
        {
            return null;
        }

        IcaStage stage = new() { Exclude = ExcludedComponents };
        Validate(stage);
        return stage;
    }

    internal EpochStage[] EpochStages() => RejectEpochs ? [new CutEpochsStage(), new RejectEpochsStage()] : [new CutEpochsStage()];

    private static void Validate(Stage stage) => StageDescriptor.Of(stage).Check(stage);

    private FilterStage? PassBandStage()
    {
        double? lowHz = HighPassHz is 0 ? null : HighPassHz;
        return (lowHz, LowPassHz) switch
        {
            ({ } low, { } high) => new BandPassStage { LowHz = low, HighHz = high },
            ({ } low, null) => new HighPassStage { LowHz = low },
            (null, { } high) => new LowPassStage { HighHz = high },
            _ => null,
        };
    }
}

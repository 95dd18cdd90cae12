using NeuroML.Signal;

namespace NeuroML;

/// <summary>Removes artifacts by independent component analysis (ICA).</summary>
/// <remarks>It is fitted on each recording alone, on a copy high-passed at 1 Hz, so it learns nothing across subjects.</remarks>
[Stage(
    "ica",
    "Unmixes each recording into independent components, labels them, and takes the artifacts out. "
        + "The labeller is NeuroML's own, not ICLabel."
)]
internal sealed record IcaStage : SignalStage
{
    // With fewer channels, an artifact cannot be given a component of its own.
    private const int FewestChannels = 4;

    // An unmixing matrix of n components has n² weights, and each needs about this many samples.
    private const int SamplesPerWeight = 10;

    // The labeller needs several blinks or heartbeats to recognise them, and frequencies above 20 Hz to recognise muscle.
    private const double ShortestSeconds = 10;
    private const double SlowestRate = 50;
    private const double DefaultConfidence = 0.7;

    [Option("policy", "What is taken out.", IsMain = true)]
    public IcaPolicy Policy { get; init; }

    [Option("method", "The solver: extended Infomax by Picard, or FastICA.")]
    public IcaMethod Method { get; init; }

    [Option(
        "confidence",
        "How sure a label must be. By default 0.7 for an artifact, and 0.5 for brain under `keep-brain`.",
        Min = 0.5,
        Max = 1
    )]
    public double? Confidence { get; init; }

    [Option("components", "The most components. By default the rank, if the recording has ten samples for each weight.", Min = 2)]
    public int? Components { get; init; }

    [Option("seed", "Draws the starting point.")]
    public int Seed { get; init; }

    [Option(
        "each-epoch",
        "Whether to unmix each epoch apart. One of which nothing would be kept is left flat, for `reject-epochs` to drop."
    )]
    public bool EachEpoch { get; init; }

    [Option(
        "exclude",
        "Components to remove whole, from 0, in place of the policy's choice. The studio shows them. They hold for one recording only.",
        Min = 0
    )]
    public IReadOnlyList<int>? Exclude { get; init; }

    protected internal override string? FindFault()
    {
        if (Exclude is not null && (EachEpoch || Confidence is not null || Policy == IcaPolicy.KeepBrain))
        {
            return "`exclude` makes the choice, so leave out `keep-brain`, `confidence` and `each-epoch`.";
        }

        return null;
    }

    protected override SignalPlan Plan(SignalLayout input)
    {
        if (input.Channels.Count < FewestChannels)
        {
            return SignalPlan.StepAside(Say($"it needs {FewestChannels} channels, and there are {input.Channels.Count}"));
        }

        if (input.SampleRate < SlowestRate)
        {
            return SignalPlan.StepAside(Say($"it needs a rate of {SlowestRate} Hz to tell brain from artifact"));
        }

        return new SignalPlan(row => EachEpoch ? CleanEpochs(row, input) : Clean(row, row.Recording, input));
    }

    /// <summary>Returns the samples of each auxiliary lead of one kind, such as <c>EOG</c>.</summary>
    private static float[][] Leads(Recording? auxiliary, string kind)
    {
        if (auxiliary is null)
        {
            return [];
        }

        return
        [
            .. auxiliary
                .Channels.Index()
                .Where(lead => lead.Item.StartsWith(kind, StringComparison.Ordinal))
                .Select(lead => auxiliary.Channel(lead.Index).ToArray()),
        ];
    }

    private static Recording Cut(Recording recording, Epoch epoch) =>
        new(recording.Block(epoch.Start, epoch.Length), recording.SampleRate, recording.Channels);

    private static string CountByKind(IEnumerable<ComponentLabel> labels) =>
        Listed(labels.CountBy(label => label.Kind).Select(kind => Say($"{kind.Value} {OptionType.Serialize(kind.Key)}")));

    private Recording CleanEpochs(StageRow row, SignalLayout layout)
    {
        Recording whole = row.Recording;
        float[] samples = whole.Samples.ToArray();
        List<NoAnswerException> refusals = [];
        foreach (Epoch epoch in row.Epochs)
        {
            Recording part = Cut(whole, epoch).WithLeads(() => whole.Auxiliary is { } leads ? Cut(leads, epoch) : null);
            Recording cleaned;
            try
            {
                cleaned = Clean(row, part, layout);
            }
            catch (NoAnswerException refusal)
            {
                refusals.Add(refusal);
                cleaned = new Recording(new float[part.Samples.Length], part.SampleRate, part.Channels);
            }

            for (int c = 0; c < whole.Channels.Count; c++)
            {
                cleaned.Channel(c).CopyTo(samples.AsSpan((c * whole.Length) + epoch.Start));
            }
        }

        if (refusals.Count > 0)
        {
            if (refusals.Count == row.Epochs.Count)
            {
                throw refusals[0];
            }

            row.Warn(Say($"{refusals.Count} of {row.Epochs.Count} epochs were left flat, since {refusals[0].Message}"));
        }

        return new Recording(samples, whole.SampleRate, whole.Channels, whole.Segments);
    }

    private Recording Clean(StageRow row, Recording recording, SignalLayout layout)
    {
        Unmixing? unmixing = Unmix(row, recording, layout);
        return unmixing is null ? recording : TakeOut(row, recording, layout, unmixing);
    }

    /// <summary>Finds and labels a recording's components. If the recording is too short, it warns and returns null.</summary>
    public Unmixing? Unmix(StageRow row, Recording recording, SignalLayout layout)
    {
        if (recording.Seconds < ShortestSeconds)
        {
            row.Warn(Say($"skipped, since it needs {ShortestSeconds} s, and the recording has {recording.Seconds:0.##} s."));
            return null;
        }

        // A span that is marked as bad would take components for itself, and mislead the labeller.
        if (recording.WithoutBadSpans() is { Seconds: >= ShortestSeconds } sound)
        {
            recording = sound;
        }

        float[] steady = ChannelFilling.WithoutDrift(recording).Samples.ToArray();
        int supported = (int)Math.Sqrt(recording.Length / SamplesPerWeight);
        IndependentComponents? ica = IndependentComponents.Fit(
            steady,
            layout.Channels.Count,
            new SplitMix(Seed),
            Method,
            Components ?? supported,
            Compute.Current.Cancellation
        );
        if (ica is null)
        {
            throw new NoAnswerException("every channel is flat, so there is no component. Check that the amplifier was connected.");
        }

        if (Components is null && ica.Count < ica.Rank)
        {
            row.Notice(
                Say(
                    $"its length supports {ica.Count} components. "
                        + $"All {ica.Rank} need {SamplesPerWeight * ica.Rank * ica.Rank / layout.SampleRate:0} s."
                )
            );
        }

        if (!ica.Converged)
        {
            row.Notice("the solver stopped at its limit of steps.");
        }

        double total = layout.Channels.Select((_, c) => Moments.Of(steady.AsSpan(c * recording.Length, recording.Length)).Variance).Sum();
        ComponentLabel[] labels = Label(row, recording, layout, ica, steady);
        double[] varianceShares = [.. Enumerable.Range(0, ica.Count).Select(k => ica.Map(k).Sum(value => value * value) / total)];
        return new Unmixing(ica, labels, varianceShares);
    }

    /// <summary>Returns the recording without the components that the policy or the user chose.</summary>
    public Recording TakeOut(StageRow row, Recording recording, SignalLayout layout, Unmixing unmixing)
    {
        (IndependentComponents ica, ComponentLabel[] labels, double[] shares) = unmixing;
        if (Exclude?.Any(k => k >= ica.Count) == true)
        {
            throw new NoAnswerException(
                Say(
                    $"`exclude` names component {Exclude.Max()}, and this recording's are 0 to {ica.Count - 1}. "
                        + $"Those numbers hold for one recording only."
                )
            );
        }

        if (Exclude is not null)
        {
            row.Warn("its components were chosen by their numbers, which hold for one recording only.");
        }

        int[] chosen = [.. Enumerable.Range(0, ica.Count).Where(k => Exclude?.Contains(k) ?? IsTakenOut(labels[k]))];
        if (Policy != IcaPolicy.Wavelet && chosen.Length == ica.Count)
        {
            throw new NoAnswerException(
                $"none of its {Counted(ica.Count, "component")} would be kept: {CountByKind(labels)}. "
                    + "Check the recording, or leave out `ica`."
            );
        }

        if (chosen.Length == 0)
        {
            row.Notice(Say($"none of {ica.Count} components was taken out."));
            return recording;
        }

        foreach (int k in chosen)
        {
            string kind = OptionType.Serialize(labels[k].Kind);
            row.Record(new RemovedComponent(k, kind, Math.Round(labels[k].Confidence, 3), Math.Round(shares[k], 4)));
        }

        string verb = Policy == IcaPolicy.Wavelet ? "shrunk" : "removed";
        row.Report(
            Say($"{chosen.Length} of {ica.Count} components were {verb} ({CountByKind(chosen.Select(k => labels[k]))})."),
            asWarning: Policy != IcaPolicy.KeepBrain && 2 * chosen.Length > ica.Count
        );
        return recording.Change(samples =>
        {
            float[] sources = ica.Sources(samples);
            int length = samples.Length / layout.Channels.Count;
            foreach (int k in chosen)
            {
                ica.Subtract(k, PartToRemove(sources.AsSpan(k * length, length), labels[k].Kind, layout.SampleRate), samples);
            }
        });
    }

    private ReadOnlySpan<float> PartToRemove(ReadOnlySpan<float> source, ComponentKind kind, double sampleRate) =>
        Policy switch
        {
            IcaPolicy.RemoveArtifacts when Exclude is null => ArtifactPart.Of(kind, source, sampleRate),
            IcaPolicy.Wavelet => WaveletShrinkage.Transients(source, sampleRate, withDrift: true),
            _ => source,
        };

    private static ComponentLabel[] Label(StageRow row, Recording recording, SignalLayout layout, IndependentComponents ica, float[] steady)
    {
        Recording? auxiliary = recording.Auxiliary is { } leads ? ChannelFilling.WithoutDrift(leads) : null;
        float[][] eog = Leads(auxiliary, "EOG");
        if (eog.Length == 0 && !ComponentLabeller.SeesEyes(layout.Positions))
        {
            row.Warn(
                "eye components cannot be told with confidence. "
                    + "That needs an EOG channel, or electrodes with known positions on the forehead and behind it."
            );
        }

        ComponentLabeller labeller = new(layout.SampleRate, layout.Positions, eog, Leads(auxiliary, "ECG"));
        return [.. ica.Sources(steady).Chunk(recording.Length).Select((source, k) => labeller.Label(ica.Map(k), source))];
    }

    private bool IsTakenOut(ComponentLabel label)
    {
        if (Policy == IcaPolicy.KeepBrain)
        {
            return label.Kind != ComponentKind.Brain || label.Confidence < Confidence;
        }

        bool isTargeted =
            Policy == IcaPolicy.Wavelet
                ? label.Kind is ComponentKind.Eye or ComponentKind.Heart
                : label.Kind is not (ComponentKind.Brain or ComponentKind.Other);
        return isTargeted && label.Confidence >= (Confidence ?? DefaultConfidence);
    }
}

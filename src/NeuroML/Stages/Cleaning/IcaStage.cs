using NeuroML.Signal;

namespace NeuroML;

/// <summary>It is fitted on each recording alone, on a copy high-passed at 1 Hz, so it learns nothing across subjects.</summary>
[Stage(
    "ica",
    "Unmixes each recording into independent components, labels them, and takes the artifacts out. "
        + "The labeller is NeuroML's own, not ICLabel."
)]
internal sealed record IcaStage : SignalStage
{
    private const int FewestChannels = 4;
    private const int SamplesPerWeight = 10;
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

    protected internal override string? FindFault() =>
        Exclude is not null && (EachEpoch || Confidence is not null || Policy == IcaPolicy.KeepBrain)
            ? "`exclude` makes the choice, so leave out `keep-brain`, `confidence` and `each-epoch`."
            : null;

    protected override SignalPlan Plan(SignalLayout input) =>
        input.Channels.Count < FewestChannels
            ? SignalPlan.StepAside(Say($"it needs {FewestChannels} channels, and there are {input.Channels.Count}"))
        : input.SampleRate < SlowestRate ? SignalPlan.StepAside(Say($"it needs a rate of {SlowestRate} Hz to tell brain from artifact"))
        : new SignalPlan(row => EachEpoch ? CleanEpochs(row, input) : Clean(row, row.Recording, input));

    private static float[][] Leads(Recording? auxiliary, string kind) =>
        auxiliary is null
            ? []
            :
            [
                .. auxiliary
                    .Channels.Index()
                    .Where(lead => lead.Item.StartsWith(kind, StringComparison.Ordinal))
                    .Select(lead => auxiliary.Channel(lead.Index).ToArray()),
            ];

    private Recording CleanEpochs(StageRow row, SignalLayout layout)
    {
        Recording whole = row.Recording;
        float[] samples = whole.Samples.ToArray();
        List<NoAnswerException> refusals = [];
        foreach (Epoch epoch in row.Epochs)
        {
            Recording Cut(Recording from) => new(from.Block(epoch.Start, epoch.Length), from.SampleRate, from.Channels);
            Recording? cleaned = null;
            try
            {
                cleaned = Clean(row, Cut(whole).WithLeads(() => whole.Auxiliary is { } leads ? Cut(leads) : null), layout);
            }
            catch (NoAnswerException refusal)
            {
                refusals.Add(refusal);
            }
            for (int c = 0; c < whole.Channels.Count; c++)
            {
                (cleaned is null ? new float[epoch.Length] : cleaned.Channel(c)).CopyTo(samples.AsSpan((c * whole.Length) + epoch.Start));
            }
        }
        if (refusals.Count > 0)
        {
            row.Warn(
                refusals.Count == row.Epochs.Count
                    ? throw refusals[0]
                    : Say($"{refusals.Count} of {row.Epochs.Count} epochs were left flat, since {refusals[0].Message}")
            );
        }
        return new Recording(samples, whole.SampleRate, whole.Channels, whole.Segments);
    }

    private Recording Clean(StageRow row, Recording recording, SignalLayout layout) =>
        Unmix(row, recording, layout) is { } unmixing ? TakeOut(row, recording, layout, unmixing) : recording;

    /// <summary>Null, with a warning, if the recording is too short.</summary>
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
        IndependentComponents ica = IndependentComponents.Fit(
            steady,
            layout.Channels.Count,
            new SplitMix(Seed),
            Method,
            Components ?? supported,
            Compute.Current.Cancellation
        ) ?? throw new NoAnswerException("every channel is flat, so there is no component. Check that the amplifier was connected.");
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
        return new Unmixing(
            ica,
            Label(row, recording, layout, ica, steady),
            [.. Enumerable.Range(0, ica.Count).Select(k => ica.Map(k).Sum(value => value * value) / total)]
        );
    }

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
                $"none of its {Counted(ica.Count, "component")} would be kept: {Tally(labels)}. Check the recording, or leave out `ica`."
            );
        }

        Array.ForEach(chosen, k =>
            row.Record(
                new RemovedComponent(k, OptionType.Serialize(labels[k].Kind), Math.Round(labels[k].Confidence, 3), Math.Round(shares[k], 4))
            )
        );
        Action<string> report = Policy != IcaPolicy.KeepBrain && 2 * chosen.Length > ica.Count ? row.Warn : row.Notice;
        report(
            chosen.Length == 0
                ? Say($"none of {ica.Count} components was taken out.")
                : Say(
                    $"{chosen.Length} of {ica.Count} components were {(Policy == IcaPolicy.Wavelet ? "shrunk" : "removed")} "
                        + $"({Tally(chosen.Select(k => labels[k]))})."
                )
        );
        return chosen.Length == 0
            ? recording
            : recording.Change(samples =>
            {
                float[] sources = ica.Sources(samples);
                int length = samples.Length / layout.Channels.Count;
                foreach (int k in chosen)
                {
                    ReadOnlySpan<float> course = sources.AsSpan(k * length, length);
                    ica.Subtract(
                        k,
                        Policy switch
                        {
                            IcaPolicy.RemoveArtifacts when Exclude is null => ArtifactPart.Of(labels[k].Kind, course, layout.SampleRate),
                            IcaPolicy.Wavelet => WaveletShrinkage.Transients(course, layout.SampleRate, withDrift: true),
                            _ => course,
                        },
                        samples
                    );
                }
            });

        static string Tally(IEnumerable<ComponentLabel> some) =>
            Listed(some.CountBy(label => label.Kind).Select(kind => Say($"{kind.Value} {OptionType.Serialize(kind.Key)}")));
    }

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
        return [.. ica.Sources(steady).Chunk(recording.Length).Select((course, k) => labeller.Label(ica.Map(k), course))];
    }

    private bool IsTakenOut(ComponentLabel label) =>
        Policy switch
        {
            IcaPolicy.KeepBrain => label.Kind != ComponentKind.Brain || label.Confidence < Confidence,
            IcaPolicy.Wavelet => label.Kind is ComponentKind.Eye or ComponentKind.Heart
                && label.Confidence >= (Confidence ?? DefaultConfidence),
            _ => label.Kind is not (ComponentKind.Brain or ComponentKind.Other) && label.Confidence >= (Confidence ?? DefaultConfidence),
        };
}

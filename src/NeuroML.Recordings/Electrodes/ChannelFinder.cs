namespace NeuroML.Recordings;

/// <summary>Finds wanted channels among a recording's labels, however they are spelled.</summary>
internal sealed class ChannelFinder
{
    private readonly Dictionary<string, int> _indices;

    /// <param name="labels">The recording's labels.</param>
    /// <param name="standIns">The channels that stand in for some electrodes, by index. They outrank the labels.</param>
    public ChannelFinder(IReadOnlyList<string> labels, IReadOnlyDictionary<string, int>? standIns = null)
    {
        _indices = new(standIns ?? new Dictionary<string, int>(), StringComparer.OrdinalIgnoreCase);
        ChannelNaming.Named[] named = ChannelNaming.Resolve(labels);
        EegChannels = [.. Enumerable.Range(0, named.Length).Where(i => named[i].Type == ChannelType.Eeg)];

        // Labels that are names already come first: among few channels, a true pair could pass for a shared reference.
        foreach (
            (int index, string name) in labels
                .Index()
                .Concat(EegChannels.Select(i => (i, named[i].Name)))
                .Concat(labels.Select((label, i) => (i, ChannelLabel.Parse(label).FullName)))
        )
        {
            _indices.TryAdd(name, index);
        }
    }

    public IReadOnlyList<int> EegChannels { get; }

    /// <summary>Returns channels × time from what <see cref="Find"/> gave. A channel that was not found is all zeros.</summary>
    public static float[] Gather(Recording input, (int Plus, int Minus)?[] sources)
    {
        float[] samples = new float[checked(sources.Length * input.Length)];
        for (int c = 0; c < sources.Length; c++)
        {
            Span<float> target = samples.AsSpan(c * input.Length, input.Length);
            (sources[c]?.Plus is >= 0 and int plus ? input.Channel(plus) : []).CopyTo(target);
            ReadOnlySpan<float> reference = sources[c]?.Minus is >= 0 and int minus ? input.Channel(minus) : [];
            for (int i = 0; i < reference.Length; i++)
            {
                target[i] -= reference[i];
            }
        }

        return samples;
    }

    /// <summary>
    /// Returns the channel as one of the recording's less another, with −1 for none, or null if it cannot be had. A bipolar pair can be
    /// had from its two electrodes, or from the reverse pair.
    /// </summary>
    public (int Plus, int Minus)? Find(string name)
    {
        if (_indices.TryGetValue(name, out int index) || _indices.TryGetValue(Electrodes.Spell(name) ?? name, out index))
        {
            return (index, -1);
        }

        // A model may hold a label such as `Fp1-LER` or `C3A2`, from a release that did not know it for an electrode.
        if (Electrodes.Spell(name) is null && Electrodes.Pair(name) is null && ChannelLabel.Parse(name) is { IsElectrode: true } label)
        {
            return Find(label.FullName) ?? (_indices.TryGetValue(label.Active, out index) ? (index, -1) : null);
        }

        if (Electrodes.Pair(name) is not var (first, second))
        {
            return null;
        }

        if (_indices.TryGetValue($"{first}-{second}", out index))
        {
            return (index, -1);
        }

        if (_indices.TryGetValue($"{second}-{first}", out index))
        {
            return (-1, index);
        }

        return _indices.TryGetValue(first, out index) && _indices.TryGetValue(second, out int other) ? (index, other) : null;
    }
}

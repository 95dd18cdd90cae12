namespace NeuroML;

/// <summary>One independent component of a <see cref="CleanedBlock"/>.</summary>
public sealed class IcaComponent
{
    internal IcaComponent() { }

    /// <summary>Its rank by strength, from 0, by which <see cref="CleaningOptions.ExcludedComponents"/> names it.</summary>
    public int Number { get; internal init; }

    /// <summary>What the labeller took it for, such as <c>brain</c> or <c>eye</c>.</summary>
    public string Label { get; internal init; } = "";

    /// <summary>The labeller's score, from 0 to 1.</summary>
    public double Confidence { get; internal init; }

    /// <summary>Its share of the recording's variance above 1 Hz.</summary>
    public double VarianceShare { get; internal init; }

    /// <summary>Whether it was removed from the cleaned signal.</summary>
    public bool IsRemoved { get; internal init; }

    /// <summary>Its weight at each channel of the cleaned signal, which is its scalp map.</summary>
    public IReadOnlyList<double> Map { get; internal init; } = [];
}

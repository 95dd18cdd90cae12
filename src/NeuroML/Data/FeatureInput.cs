namespace NeuroML;

/// <summary>One subject's ready-made features, as the input of a model that was trained on a table of them.</summary>
public sealed class FeatureInput
{
    /// <summary>One or more rows × <see cref="Names"/>: all of the first row, then all of the second. NaN is a missing value.</summary>
    public float[] Values { get; set; } = [];

    /// <summary>The features' names, in any order. Those that the model does not use are passed over.</summary>
    public string[] Names { get; set; } = [];

    /// <summary>The person. Needed only for training; without it each input is one subject.</summary>
    public string? Subject { get; set; }

    /// <summary>The class, or a regression's target as text. It is needed only for training.</summary>
    public string? Label { get; set; }

    /// <summary>Entries such as <c>age=71</c>. Needed only by a model whose pipeline names them.</summary>
    public string[] Metadata { get; set; } = [];
}

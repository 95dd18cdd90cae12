namespace NeuroML;

/// <summary>One version of a model's file, as a <see cref="ModelStore"/> holds it.</summary>
public sealed class LoadedModel
{
    internal LoadedModel(EegModel model, string hash, string? reloadError = null)
    {
        Model = model;
        Hash = hash;
        ReloadError = reloadError;
    }

    /// <summary>The model. It stays usable after its file has been replaced.</summary>
    public EegModel Model { get; }

    /// <summary>The SHA-256 of the very bytes that the model was loaded from, as <c>sha256sum</c> prints it.</summary>
    public string Hash { get; }

    /// <summary>Why the file's present content could not be loaded, if this is an earlier version. Otherwise it is null.</summary>
    public string? ReloadError { get; }
}

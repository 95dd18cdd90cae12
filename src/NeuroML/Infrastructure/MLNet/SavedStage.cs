using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace NeuroML;

/// <summary>A fitted stage as it stands in a model file.</summary>
/// <param name="Declaration">JSON: the stage's id, version and options.</param>
/// <param name="State">What it learned, and then a checksum of both. Unzipping does not verify the zip's own.</param>
/// <param name="Parts">The transformers nested in it.</param>
internal sealed record SavedStage(byte[] Declaration, byte[] State, IReadOnlyList<ITransformer> Parts)
{
    public static SavedStage Of(StageTransformer transformer)
    {
        StageDescriptor descriptor = StageDescriptor.Of(transformer.Stage);
        JsonObject declaration = new()
        {
            ["id"] = descriptor.Id,
            ["version"] = descriptor.Version,
            ["options"] = descriptor.Write(transformer.Stage, nested: false),
        };
        byte[] json = Encoding.UTF8.GetBytes(declaration.ToJsonString());
        using MemoryStream state = new();
        using BinaryWriter writer = new(state);
        transformer.WriteState(writer);
        writer.Write(Checksum(json, state.GetBuffer().AsSpan(0, (int)state.Length)));
        return new SavedStage(json, state.ToArray(), transformer.Parts);
    }

    public ITransformer Restore(Workspace workspace)
    {
        int length = State.Length - sizeof(ulong);
        if (length < 0 || BitConverter.ToUInt64(State, length) != Checksum(Declaration, State.AsSpan(0, length)))
        {
            throw new InvalidDataException("a stage does not match its checksum");
        }

        using JsonDocument json = JsonDocument.Parse(Declaration);
        string id = json.RootElement.GetProperty("id").GetString() ?? "";
        StageDescriptor descriptor = StageRegistry.Find(id)
            ?? throw new InvalidInputException(
                $"The model has a stage {Quoted(id)} that this program does not know. "
                    + $"Update NeuroML or, for a stage from another assembly, "
                    + "call StageRegistry.Register before loading the model."
            );
        int version = json.RootElement.GetProperty("version").GetInt32();
        if (version > descriptor.Version)
        {
            throw new InvalidInputException($"The model's `{id}` stage comes from a later release. Update NeuroML.");
        }

        Stage stage = descriptor.Read(Yaml.FromJson(json.RootElement.GetProperty("options"))).AsStoredAt(version);
        using BinaryReader reader = new(new MemoryStream(State, 0, length));
        return stage.Restore(reader, Parts, workspace);
    }

    private static ulong Checksum(ReadOnlySpan<byte> declaration, ReadOnlySpan<byte> state) =>
        XxHash3.HashToUInt64(state, (long)XxHash3.HashToUInt64(declaration));
}

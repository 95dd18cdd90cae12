using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.ML.Runtime;
using NeuroML;

[assembly: IgnoresAccessChecksTo("Microsoft.ML.Core")]
[assembly: IgnoresAccessChecksTo("Microsoft.ML.Data")]
[assembly: LoadableClass(
    typeof(ITransformer),
    typeof(MLNetBridge),
    null,
    typeof(SignatureLoadModel),
    "NeuroML stage",
    MLNetBridge.Signature
)]

namespace NeuroML;

/// <summary>Calls ML.NET's internals, which only this folder may do. OpenMLNet.targets lets it compile.</summary>
internal static class MLNetBridge
{
    /// <summary>Saved models name this loader, so it can never change.</summary>
    public const string Signature = "NeuroMLStage";

    private const string DeclarationEntry = "stage.json";
    private const string StateEntry = "state.bin";

    // A notebook kernel finds an assembly only by its full name. Its version is the same in every release.
    private static VersionInfo Version =>
        new("NEUROSTG", 0x00010001, 0x00010001, 0x00010001, typeof(MLNetBridge).Assembly.FullName, Signature);

    /// <summary>The environment behind an <see cref="MLContext"/> or any of its catalogs.</summary>
    public static IHostEnvironment EnvironmentOf(object catalog) =>
        ((IInternalCatalog)(catalog is MLContext ml ? ml.Transforms : catalog)).Environment;

    public static int? SeedOf(IHostEnvironment environment) => (environment as IHostEnvironmentInternal)?.Seed;

    public static (int? Id, bool FallbackToCpu) GpuOf(IHostEnvironment environment) =>
        environment is IHostEnvironmentInternal known ? (known.GpuDeviceId, known.FallbackToCpu) : (null, true);

    /// <summary>Returns whether ML.NET has cancelled a context, as <c>AutoMLExperiment</c> does to end a trial.</summary>
    public static bool IsCancelled(IHostEnvironment environment) => environment is ICancelable { IsCanceled: true };

    public static SchemaShape ShapeOf(DataViewSchema schema) => SchemaShape.Create(schema);

    public static void Save(ModelSaveContext context, SavedStage stage)
    {
        context.CheckAtModel();
        context.SetVersionInfo(Version);
        context.SaveNonEmptyString(Say($"{stage.Parts.Count}"));
        context.SaveBinaryStream(DeclarationEntry, writer => writer.Write(stage.Declaration));
        context.SaveBinaryStream(StateEntry, writer => writer.Write(stage.State));
        foreach ((int index, ITransformer part) in stage.Parts.Index())
        {
            context.SaveModel(part, PartName(index));
        }
    }

    // ML.NET finds this by its name.
    internal static ITransformer Create(IHostEnvironment environment, ModelLoadContext context)
    {
        context.CheckAtModel(Version);
        List<ITransformer> parts = [];
        for (int count = int.Parse(context.LoadNonEmptyString(), CultureInfo.InvariantCulture); parts.Count < count;)
        {
            context.LoadModel<ITransformer, SignatureLoadModel>(environment, out ITransformer part, PartName(parts.Count));
            parts.Add(part);
        }

        return new SavedStage(Entry(DeclarationEntry), Entry(StateEntry), parts).Restore(Workspace.Of(environment));

        byte[] Entry(string name)
        {
            using MemoryStream bytes = new();
            if (!context.TryLoadBinaryStream(name, reader => reader.BaseStream.CopyTo(bytes)))
            {
                throw new InvalidDataException($"{name} is missing");
            }

            return bytes.ToArray();
        }
    }

    private static string PartName(int index) => Say($"Part_{index:000}");
}

using System.Reflection;

namespace NeuroML;

/// <summary>Finds NeuroML.Deep when a file first names one of its stages, so that plain <c>Model.Load</c> opens a deep model too.</summary>
internal static class DeepStages
{
    // A notebook kernel finds an assembly only by its full name.
    private static readonly Lazy<bool> Found = new(() =>
    {
        try
        {
            StageRegistry.Register(Assembly.Load(new AssemblyName(typeof(Stage).Assembly.FullName!) { Name = "NeuroML.Deep" }));
            return true;
        }
        catch (FileNotFoundException)
        {
            return false;
        }
    });

    public static IReadOnlyList<string> Ids { get; } =
    ["chtabnet", "dnn", "dqn-thresholds", "eegnet", "gru-tcn", "ms-crnn", "shallow-convnet", "tmn", "transformer"];

    /// <summary>Registers the deep stages if their assembly is there, and returns whether it is. It loads no native library.</summary>
    public static bool TryRegister() => Found.Value;

    public static InvalidInputException Missing(string id) =>
        new($"`{id}` is a deep model, and this program lacks them. Add the NuGet packages NeuroML.Deep and TorchSharp-cpu.");
}

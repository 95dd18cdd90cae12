using System.Collections.Concurrent;
using System.Reflection;

namespace NeuroML;

/// <summary>The stages that pipeline files and saved models may name. A file can make NeuroML build these types and no others.</summary>
public static class StageRegistry
{
    private static readonly ConcurrentDictionary<string, StageDescriptor> ById = new(StringComparer.Ordinal);

    static StageRegistry() => Register(typeof(StageRegistry).Assembly);

    internal static IEnumerable<StageDescriptor> All => ById.Values.OrderBy(descriptor => descriptor.Id, StringComparer.Ordinal);

    /// <summary>Adds every stage of an assembly. Call it before loading a model or a pipeline file that uses one.</summary>
    /// <exception cref="InvalidInputException">Another type has the same id.</exception>
    public static void Register(Assembly assembly)
    {
        foreach (Type type in assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Stage)) && type.IsDefined(typeof(StageAttribute))))
        {
            Describe(type);
        }
    }

    internal static StageDescriptor? Find(string id) =>
        ById.GetValueOrDefault(id)
        ?? (
            DeepStages.TryRegister() ? ById.GetValueOrDefault(id)
            : DeepStages.Ids.Contains(id) ? throw DeepStages.Missing(id)
            : null
        );

    internal static StageDescriptor Describe(Type type)
    {
        StageAttribute declared = type.GetCustomAttribute<StageAttribute>()
            ?? throw new InvalidInputException(
                $"{type.Name} has no [Stage] attribute. Give it one, with an id under which it can be saved."
            );
        StageDescriptor descriptor = ById.GetOrAdd(declared.Id, _ => new StageDescriptor(type, declared));
        return descriptor.Type == type
            ? descriptor
            : throw new InvalidInputException(
                $"{type.Name} and {descriptor.Type.Name} both have the stage id `{declared.Id}`. Choose another."
            );
    }
}

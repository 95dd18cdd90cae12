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

    /// <summary>Returns the stage with an id, or null if there is none. The deep stages are loaded when one is first asked for.</summary>
    internal static StageDescriptor? Find(string id)
    {
        if (ById.TryGetValue(id, out StageDescriptor? descriptor))
        {
            return descriptor;
        }

        bool hasDeepStages = DeepStages.TryRegister();
        if (!hasDeepStages && DeepStages.Ids.Contains(id))
        {
            throw DeepStages.Missing(id);
        }

        return ById.GetValueOrDefault(id);
    }

    /// <summary>Returns the descriptor of a stage's type, and registers the type if it is new.</summary>
    internal static StageDescriptor Describe(Type type)
    {
        if (type.GetCustomAttribute<StageAttribute>() is not { } declared)
        {
            throw new InvalidInputException($"{type.Name} has no [Stage] attribute. Give it one, with an id under which it can be saved.");
        }

        StageDescriptor descriptor = ById.GetOrAdd(declared.Id, _ => new StageDescriptor(type, declared));
        if (descriptor.Type != type)
        {
            throw new InvalidInputException(
                $"{type.Name} and {descriptor.Type.Name} both have the stage id `{declared.Id}`. Choose another."
            );
        }

        return descriptor;
    }
}

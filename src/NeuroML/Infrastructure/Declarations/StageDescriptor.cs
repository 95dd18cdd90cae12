using System.Reflection;
using System.Text.Json.Nodes;
using YamlDotNet.RepresentationModel;

namespace NeuroML;

/// <summary>What a stage's attributes declare, and the reading, writing and checking of its options that follow from it.</summary>
internal sealed class StageDescriptor(Type type, StageAttribute declared)
{
    private readonly Lazy<StageOption[]> _options = new(() =>
        [
            .. type.GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .Where(property => property.IsDefined(typeof(OptionAttribute)))
                .OrderBy(property => property.DeclaringType != type)
                .ThenBy(property => property.MetadataToken)
                .Select(property => new StageOption(property)),
        ]
    );

    public Type Type => type;

    public string Id => declared.Id;

    public string Summary => declared.Summary;

    public int Version => declared.Version;

    public IReadOnlyList<StageOption> Options => _options.Value;

    public StageOption? MainOption => Options.FirstOrDefault(option => option.Declared.IsMain);

    public static StageDescriptor Of(Stage stage) => StageRegistry.Describe(stage.GetType());

    public Stage CreateDefault() => (Stage)Activator.CreateInstance(type, nonPublic: true)!;

    /// <summary>Reads a map of options, the main option's value alone, or nothing.</summary>
    public Stage Read(YamlNode? node)
    {
        Stage stage = CreateDefault();
        if (node is YamlMappingNode map)
        {
            foreach ((string key, YamlNode value) in Yaml.Entries(map, [.. Options.Select(option => option.Key)], $"an option of `{Id}`"))
            {
                Options.First(option => option.Key == key).Read(stage, value);
            }
        }
        else if (!Yaml.IsNull(node))
        {
            if (MainOption is null)
            {
                throw new InvalidYamlException(node, DescribeMissingMainOption());
            }

            MainOption.Read(stage, node);
        }

        return stage;
    }

    /// <summary>Writes every option, defaults too, so that a later release's defaults cannot change what was stored.</summary>
    /// <param name="stage">The stage that holds the options' values.</param>
    /// <param name="nested">Whether to write options that are stages. A saved model holds those as parts instead.</param>
    public JsonObject Write(Stage stage, bool nested = true)
    {
        Stage defaults = CreateDefault();
        JsonObject written = [];
        foreach (StageOption option in Options.Where(option => nested || !option.Type.HoldsStages))
        {
            object? value = option.Get(stage);
            if (value is not null)
            {
                written.Add(option.Key, option.Type.Write(value));
            }
            else if (option.Get(defaults) is not null)
            {
                // Leaving the option out would bring its default back.
                written.Add(option.Key, null);
            }
        }

        return written;
    }

    /// <summary>Returns the first thing that is wrong with a stage's options, or null if they are valid.</summary>
    public string? Validate(Stage stage)
    {
        string? error = Options.Select(option => option.Validate(option.Get(stage))).FirstOrDefault(error => error is not null);
        error ??= stage.FindFault();
        return error is null ? null : $"`{Id}`: {error}";
    }

    /// <summary>Throws if a stage's options are invalid.</summary>
    public void Check(Stage stage)
    {
        if (Validate(stage) is { } error)
        {
            throw new InvalidInputException(error);
        }
    }

    private string DescribeMissingMainOption()
    {
        if (Options.Count == 0)
        {
            return $"`{Id}` has no options.";
        }

        return $"`{Id}` takes its options by name, as in `{Id}: {{ {Options[0].Key}: … }}`.";
    }
}

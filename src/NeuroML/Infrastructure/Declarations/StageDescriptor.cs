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
            (
                MainOption
                ?? throw new InvalidYamlException(
                    node,
                    Options.Count == 0
                        ? $"`{Id}` has no options."
                        : $"`{Id}` takes its options by name, as in `{Id}: {{ {Options[0].Key}: … }}`."
                )
            ).Read(stage, node);
        }

        return stage;
    }

    /// <summary>Every option, defaults too, so that a later release's defaults cannot change what was stored.</summary>
    /// <param name="stage">The options' values.</param>
    /// <param name="nested">Whether to write options that are stages. A saved model holds those as parts instead.</param>
    public JsonObject Write(Stage stage, bool nested = true)
    {
        Stage defaults = CreateDefault();
        return new JsonObject(
            Options
                .Where(option => (nested || !option.Type.HoldsStages) && (option.Get(stage) ?? option.Get(defaults)) is not null)
                .Select(option => KeyValuePair.Create(option.Key, option.Get(stage) is { } value ? option.Type.Write(value) : null))
        );
    }

    public string? Validate(Stage stage) =>
        (Options.Select(option => option.Validate(option.Get(stage))).FirstOrDefault(fault => fault is not null) ?? stage.FindFault())
            is { } found
            ? $"`{Id}`: {found}"
            : null;

    public void Check(Stage stage)
    {
        if (Validate(stage) is { } fault)
        {
            throw new InvalidInputException(fault);
        }
    }
}

using System.Collections;
using System.Reflection;
using System.Text.Json.Nodes;
using YamlDotNet.RepresentationModel;

namespace NeuroML;

/// <summary>One declared option of a stage.</summary>
internal sealed class StageOption(PropertyInfo property)
{
    public OptionAttribute Declared { get; } = property.GetCustomAttribute<OptionAttribute>()!;

    public OptionType Type { get; } = OptionType.Of(property.PropertyType);

    public string Key => Declared.Key;

    public bool IsNullable => new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable;

    /// <summary>The allowed numbers in words, such as "from 0 to 1". It is empty if the option has no bounds.</summary>
    public string Range =>
        (double.IsFinite(Declared.Min), double.IsFinite(Declared.Max)) switch
        {
            (true, true) => Say($"from {Declared.Min:0.#########} to {Declared.Max}"),
            (true, false) => Say($"at least {Declared.Min:0.#########}"),
            (false, true) => Say($"at most {Declared.Max}"),
            _ => "",
        };

    public object? Get(Stage stage) => property.GetValue(stage);

    public void Read(Stage stage, YamlNode node)
    {
        object? value = Yaml.IsNull(node) ? null : Type.Read(node, Key);
        if (Validate(value) is { } error)
        {
            throw new InvalidYamlException(node, error);
        }

        property.SetValue(stage, value);
    }

    /// <summary>Returns what is wrong with a value of this option, or null if it is valid.</summary>
    public string? Validate(object? value) =>
        value switch
        {
            null when !IsNullable => $"`{Key}` needs a value.",
            int number => ValidateNumber(number),
            double number => ValidateNumber(number),
            Enum choice when !Enum.IsDefined(choice.GetType(), choice) => $"`{Key}` has no choice {choice}.",
            IEnumerable items and not string => items.Cast<object?>().Select(ValidateItem).FirstOrDefault(error => error is not null),
            _ => null,
        };

    public JsonObject Schema()
    {
        JsonObject schema = Type.Schema(Declared);
        return IsNullable ? new JsonObject { ["anyOf"] = new JsonArray(schema, new JsonObject { ["type"] = "null" }) } : schema;
    }

    private string? ValidateItem(object? item) => item is null ? $"`{Key}` has an empty item." : Validate(item);

    private string? ValidateNumber(double number)
    {
        if (double.IsFinite(number) && number >= Declared.Min && number <= Declared.Max)
        {
            return null;
        }

        string allowed = Range.Length > 0 ? Range : "finite";
        return Say($"`{Key}` must be {allowed}, and is {number:G}.");
    }
}

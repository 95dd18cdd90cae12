using System.Collections;
using System.Globalization;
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
        property.SetValue(stage, Validate(value) is { } fault ? throw new InvalidYamlException(node, fault) : value);
    }

    public string? Validate(object? value) =>
        value switch
        {
            null => IsNullable ? null : $"`{Key}` needs a value.",
            int
            or double
                when Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number
                    && !(double.IsFinite(number) && number >= Declared.Min && number <= Declared.Max) => Say(
                $"`{Key}` must be {(Range.Length > 0 ? Range : "finite")}, and is {number:G}."
            ),
            Enum choice when !Enum.IsDefined(choice.GetType(), choice) => $"`{Key}` has no choice {choice}.",
            IEnumerable items and not string => items
                .Cast<object?>()
                .Select(item => item is null ? $"`{Key}` has an empty item." : Validate(item))
                .FirstOrDefault(fault => fault is not null),
            _ => null,
        };

    public JsonObject Schema()
    {
        JsonObject schema = Type.Schema(Declared);
        return IsNullable ? new JsonObject { ["anyOf"] = new JsonArray(schema, new JsonObject { ["type"] = "null" }) } : schema;
    }
}

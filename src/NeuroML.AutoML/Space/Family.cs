using System.Globalization;
using YamlDotNet.RepresentationModel;

namespace NeuroML.AutoML;

/// <summary>
/// A pipeline with choices in it. Each <c>one-of</c> is a dimension, along which numbers lie in their order and anything else as it is
/// listed.
/// </summary>
internal sealed class Family
{
    private const string OneOf = "one-of";

    private readonly YamlMappingNode _template;
    private readonly List<(YamlNode Choice, YamlNode[] Options, int Start)> _dimensions = [];

    /// <summary>Every option is checked, with the other choices at their start.</summary>
    public Family(string name, YamlMappingNode template, bool trusted = false)
    {
        (Name, _template) = (name, template);
        Find(template, nested: false);
        Sizes = [.. _dimensions.Select(dimension => dimension.Options.Length)];
        Start = [.. _dimensions.Select(dimension => dimension.Start)];
        int[][] near =
        [
            Start,
            .. Sizes.SelectMany(
                (size, d) => Enumerable.Range(0, size).Select(option => Start.Select((usual, i) => i == d ? option : usual).ToArray())
            ),
        ];
        if (!trusted && near.Any(point => Create(point) is { Model: [] } or { Members: [_, ..] }))
        {
            throw new InvalidYamlException(template, $"the family {Quoted(name)} needs a `model`, and cannot be an `ensemble`.");
        }
    }

    public string Name { get; }

    /// <summary>The number of options in each dimension.</summary>
    public int[] Sizes { get; }

    public int[] Start { get; }

    /// <summary>Whether a search without a budget tries its first pipeline.</summary>
    public bool IsInPortfolio { get; init; } = true;

    /// <summary>Whether its first pipeline stays the model unless another does better on paired evidence.</summary>
    public bool IsIncumbent { get; init; }

    /// <summary>Whether the user wrote choices into it, which only a search with a budget can try.</summary>
    public bool HasOwnChoices { get; init; }

    /// <summary>Whether its first pipeline trains a network, which takes far longer than any other model.</summary>
    public bool HasNetwork => Create(Start).Trainer is { } trainer && DeepStages.Ids.Contains(trainer.Id);

    public static bool HasChoices(YamlNode template) => template.AllNodes.Any(IsChoice);

    /// <summary>The same family, as one that the user has asked for by name.</summary>
    public Family InPortfolio() => new(Name, _template, trusted: true) { IsIncumbent = IsIncumbent, HasOwnChoices = HasOwnChoices };

    /// <summary>Its first pipeline alone, with nothing left to choose.</summary>
    public Family WithoutChoices() => new(Name, (YamlMappingNode)Expand(_template, Start), trusted: true) { IsIncumbent = IsIncumbent };

    public Pipeline Create(int[] point) => PipelineFile.Read(Expand(_template, point), Name);

    private static bool IsChoice(YamlNode node) =>
        node is YamlMappingNode { Children: [var only] } && Yaml.Normalize(only.Key.ToString()) == OneOf;

    private void Find(YamlNode node, bool nested)
    {
        bool isChoice = IsChoice(node);
        if (isChoice)
        {
            YamlNode[] listed =
                !nested && ((YamlMappingNode)node).Children[0].Value is YamlSequenceNode { Children.Count: > 0 } list
                    ? [.. list]
                    : throw new InvalidYamlException(node, $"`{OneOf}` takes a list of options, which cannot hold another `{OneOf}`.");
            YamlNode[] options = listed.All(option => Number(option) is not null) ? [.. listed.OrderBy(Number)] : listed;
            _dimensions.Add((node, options, Array.FindIndex(options, option => ReferenceEquals(option, listed[0]))));
        }

        foreach (YamlNode child in (node as YamlMappingNode)?.Children.Values ?? (node as YamlSequenceNode)?.Children ?? [])
        {
            Find(child, nested || isChoice);
        }

        static double? Number(YamlNode option) =>
            double.TryParse((option as YamlScalarNode)?.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : null;
    }

    private YamlNode? Chosen(YamlNode node, int[] point) =>
        _dimensions.FindIndex(dimension => ReferenceEquals(dimension.Choice, node)) is >= 0 and var d
            ? _dimensions[d].Options[point[d]]
            : null;

    // Within a list, `none` stands for no item, and a list for its items.
    private YamlNode Expand(YamlNode node, int[] point) =>
        Chosen(node, point)
        ?? node switch
        {
            YamlMappingNode map => new YamlMappingNode(
                map.Children.Select(entry => KeyValuePair.Create(entry.Key, Expand(entry.Value, point)))
            ),
            YamlSequenceNode list => new YamlSequenceNode(
                list.SelectMany(item =>
                    Chosen(item, point) switch
                    {
                        null => [Expand(item, point)],
                        YamlScalarNode { Value: "none" } => [],
                        var chosen => Yaml.Items(chosen),
                    }
                )
            ),
            _ => node,
        };
}

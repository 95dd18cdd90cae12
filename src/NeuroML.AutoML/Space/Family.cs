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
    private readonly List<Dimension> _dimensions = [];

    /// <summary>Finds a template's choices, and checks every option with the other choices at their start.</summary>
    /// <param name="name">Its name on the leaderboard.</param>
    /// <param name="template">The sections of a pipeline file, with choices in them.</param>
    /// <param name="isChecked">Whether the options are known to be valid, which spares the check.</param>
    public Family(string name, YamlMappingNode template, bool isChecked = false)
    {
        Name = name;
        _template = template;
        FindDimensions(template, isInChoice: false);
        Sizes = [.. _dimensions.Select(dimension => dimension.Options.Length)];
        Start = [.. _dimensions.Select(dimension => dimension.Start)];
        if (isChecked)
        {
            return;
        }

        Pipeline[] pipelines = [.. StartAndNeighbours().Select(Create)];
        if (pipelines.Any(pipeline => pipeline.Model.Count == 0 || pipeline.Members.Count > 0))
        {
            throw new InvalidYamlException(template, $"the family {Quoted(name)} needs a `model`, and cannot be an `ensemble`.");
        }

        NeedsRegression = pipelines.Any(pipeline => pipeline.Task == PredictionTask.Regression);
    }

    public string Name { get; }

    /// <summary>The number of options in each dimension.</summary>
    public int[] Sizes { get; }

    /// <summary>The option of its first pipeline in each dimension.</summary>
    public int[] Start { get; }

    /// <summary>Whether it has a stage that only a regression can use, such as <c>ridge</c>.</summary>
    public bool NeedsRegression { get; }

    /// <summary>Whether a search without a budget tries its first pipeline.</summary>
    public bool IsInPortfolio { get; init; } = true;

    /// <summary>Whether its first pipeline stays the model unless another does better on paired evidence.</summary>
    public bool IsIncumbent { get; init; }

    /// <summary>Whether the user wrote choices into it, which only a search with a budget can try.</summary>
    public bool HasOwnChoices { get; init; }

    /// <summary>Whether its first pipeline trains a network, which takes far longer than any other model.</summary>
    public bool HasNetwork => Create(Start).Trainer is { } trainer && DeepStages.Ids.Contains(trainer.Id);

    public static bool HasChoices(YamlNode template) => template.AllNodes.Any(IsChoice);

    /// <summary>Returns the same family, as one that the user has asked for by name.</summary>
    public Family InPortfolio() => new(Name, _template, isChecked: true) { IsIncumbent = IsIncumbent, HasOwnChoices = HasOwnChoices };

    /// <summary>Returns its first pipeline alone, with nothing left to choose.</summary>
    public Family WithoutChoices() => new(Name, (YamlMappingNode)Expand(_template, Start), isChecked: true) { IsIncumbent = IsIncumbent };

    public Pipeline Create(int[] point) => PipelineFile.Read(Expand(_template, point), Name);

    private static bool IsChoice(YamlNode node) =>
        node is YamlMappingNode { Children: [var only] } && Yaml.Normalize(only.Key.ToString()) == OneOf;

    private static double? NumberIn(YamlNode option) =>
        double.TryParse((option as YamlScalarNode)?.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null;

    private static IEnumerable<YamlNode> ChildrenOf(YamlNode node) =>
        node switch
        {
            YamlMappingNode map => map.Children.Values,
            YamlSequenceNode list => list.Children,
            _ => [],
        };

    private IEnumerable<int[]> StartAndNeighbours()
    {
        yield return Start;
        for (int dimension = 0; dimension < Sizes.Length; dimension++)
        {
            for (int option = 0; option < Sizes[dimension]; option++)
            {
                int[] point = [.. Start];
                point[dimension] = option;
                yield return point;
            }
        }
    }

    private void FindDimensions(YamlNode node, bool isInChoice)
    {
        bool isChoice = IsChoice(node);
        if (isChoice)
        {
            if (isInChoice || ChildrenOf(node).First() is not YamlSequenceNode { Children: [var first, ..] listed })
            {
                throw new InvalidYamlException(node, $"`{OneOf}` takes a list of options, which cannot hold another `{OneOf}`.");
            }

            YamlNode[] options = listed.All(option => NumberIn(option) is not null) ? [.. listed.OrderBy(NumberIn)] : [.. listed];
            _dimensions.Add(new Dimension(node, options, Array.FindIndex(options, option => ReferenceEquals(option, first))));
        }

        foreach (YamlNode child in ChildrenOf(node))
        {
            FindDimensions(child, isInChoice || isChoice);
        }
    }

    /// <summary>Returns the option that a point takes for a node, or null if the node is not a choice.</summary>
    private YamlNode? Chosen(YamlNode node, int[] point)
    {
        int index = _dimensions.FindIndex(dimension => ReferenceEquals(dimension.Choice, node));
        return index < 0 ? null : _dimensions[index].Options[point[index]];
    }

    private YamlNode Expand(YamlNode node, int[] point)
    {
        if (Chosen(node, point) is { } chosen)
        {
            return chosen;
        }

        return node switch
        {
            YamlMappingNode map => new YamlMappingNode(
                map.Children.Select(entry => KeyValuePair.Create(entry.Key, Expand(entry.Value, point)))
            ),
            YamlSequenceNode list => new YamlSequenceNode(list.SelectMany(item => ExpandItem(item, point))),
            _ => node,
        };
    }

    // Within a list, the option `none` stands for no item, and a list for its items.
    private IEnumerable<YamlNode> ExpandItem(YamlNode item, int[] point) =>
        Chosen(item, point) switch
        {
            null => [Expand(item, point)],
            YamlScalarNode { Value: "none" } => [],
            var chosen => Yaml.Items(chosen),
        };

    /// <summary>One <c>one-of</c>, with its options in order and the index of the one that was listed first.</summary>
    private sealed record Dimension(YamlNode Choice, YamlNode[] Options, int Start);
}

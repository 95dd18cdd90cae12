using YamlDotNet.RepresentationModel;

namespace NeuroML.AutoML;

/// <summary>The keys of a family in a search file.</summary>
internal static class FamilySections
{
    public const string PortfolioKey = "portfolio";

    public static IReadOnlyList<string> Names { get; } = ["signal", "features", "model"];

    public static bool IsInPortfolio(Dictionary<string, YamlNode> family) =>
        !family.TryGetValue(PortfolioKey, out YamlNode? stated) || (bool)OptionType.Of(typeof(bool)).Read(stated, PortfolioKey);

    /// <summary>Returns a pipeline's sections, each from the first source that has it.</summary>
    public static YamlMappingNode Merge(params Dictionary<string, YamlNode>[] sources)
    {
        YamlMappingNode merged = [];
        foreach (string section in Names)
        {
            if (Array.Find(sources, source => source.ContainsKey(section)) is { } first)
            {
                merged.Add(section, first[section]);
            }
        }

        return merged;
    }
}

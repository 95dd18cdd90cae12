using YamlDotNet.RepresentationModel;

namespace NeuroML.AutoML;

/// <summary>The pipelines that a search may try, in families. docs/automl.md describes the file.</summary>
public sealed class SearchSpace
{
    private const string BuiltInName = "built-in";
    private const string DeepName = "deep";
    private const string IncumbentName = "fusion";
    private const string PortfolioKey = "portfolio";

    private static readonly string[] Sections = ["signal", "features", "model"];

    private static readonly Lazy<Dictionary<string, YamlNode>> BuiltInFile = new(() => Embedded(BuiltInName));
    private static readonly Lazy<Dictionary<string, YamlNode>> DeepFile = new(() => Embedded(DeepName));

    private SearchSpace(IEnumerable<Family> families, int? seed, IEnumerable<string> files)
    {
        Families = [.. families];
        Seed = seed;
        Files = [.. files];
        if (Families.Count == 0 || Names.Distinct().Count() < Families.Count)
        {
            throw new InvalidInputException(
                $"A search needs at least one family, and each under its own name. It has: {Listed(Names.DefaultIfEmpty("none"), 30)}."
            );
        }
    }

    /// <summary>Fusion and its challengers: every family of features, with linear models, forests and boosted trees.</summary>
    public static SearchSpace BuiltIn => Parse($"search: {BuiltInName}");

    /// <summary>
    /// The networks, which need NeuroML.Deep. <c>SearchSpace.Deep.With(SearchSpace.BuiltIn)</c> tries them after the others.
    /// </summary>
    public static SearchSpace Deep => Parse($"search: {DeepName}");

    /// <summary>The families, in the order in which their first pipelines are tried.</summary>
    public IReadOnlyList<string> Names => [.. Families.Select(family => family.Name)];

    /// <summary>The seed that its file states, if it does.</summary>
    public int? Seed { get; }

    internal IReadOnlyList<Family> Families { get; }

    /// <summary>The files that it was loaded from, which a search's results must not overwrite.</summary>
    internal IReadOnlyList<string> Files { get; }

    /// <summary>Loads a file with a <c>search</c>, or takes any pipeline file or preset as one family.</summary>
    /// <exception cref="InvalidInputException">There is none, or it has a fault. The message gives the line.</exception>
    public static SearchSpace Load(string presetOrPath)
    {
        SearchSpace space = Parse(Pipeline.Text(presetOrPath), presetOrPath);
        return new SearchSpace(space.Families, space.Seed, [presetOrPath]);
    }

    /// <summary>
    /// The same, from its text. Messages call it <paramref name="name"/>, and so does the leaderboard if it is one family.
    /// </summary>
    public static SearchSpace Parse(string yaml, string name = "search") => Pipeline.Guarded(yaml, name, text =>
        {
            YamlMappingNode root = PipelineFile.Root(Yaml.Parse(text));
            Dictionary<string, YamlNode> entries = Yaml.Entries(root, ["version", "seed", "search", .. Sections], "a key of a search")
                .ToDictionary();
            return new SearchSpace(
                entries.TryGetValue("search", out YamlNode? listed)
                    ? Yaml.Items(listed).SelectMany(item => Read(item, entries))
                    : [new Family(Path.GetFileNameWithoutExtension(name), Template(entries)) { HasOwnChoices = Family.HasChoices(root) }],
                entries.TryGetValue("seed", out YamlNode? seed) ? Yaml.Integer(seed, "seed") : null,
                files: []
            );
        });

    /// <summary>Narrows it to some families, in this order. A search without a budget tries them all.</summary>
    public SearchSpace Only(params IEnumerable<string> names) => new(names.Select(name => Find(name).InPortfolio()), Seed, Files);

    /// <summary>Narrows it to all but some.</summary>
    public SearchSpace Without(params IEnumerable<string> names) => new(Families.Except(names.Select(Find)), Seed, Files);

    /// <summary>Extends it by another's families, which are tried first.</summary>
    public SearchSpace With(SearchSpace other) => new(other.Families.Concat(Families), Seed ?? other.Seed, Files.Concat(other.Files));

    /// <summary>The first pipelines of the portfolio's families, or of all the families if it has none.</summary>
    internal SearchSpace Portfolio()
    {
        bool hasPortfolio = Families.Any(family => family.IsInPortfolio);
        return new(Families.Where(family => family.IsInPortfolio || !hasPortfolio).Select(family => family.WithoutChoices()), Seed, Files);
    }

    private static bool IsInPortfolio(Dictionary<string, YamlNode> family) =>
        !family.TryGetValue(PortfolioKey, out YamlNode? stated) || (bool)OptionType.Of(typeof(bool)).Read(stated, PortfolioKey);

    // The first source that has a section gives it.
    private static YamlMappingNode Template(params Dictionary<string, YamlNode>[] sources) =>
        new(
            Sections.SelectMany(section =>
                sources
                    .Where(source => source.ContainsKey(section))
                    .Take(1)
                    .Select(source => KeyValuePair.Create((YamlNode)section, source[section]))
            )
        );

    private static IEnumerable<Family> Read(YamlNode item, Dictionary<string, YamlNode> shared)
    {
        if (item is YamlMappingNode map)
        {
            Dictionary<string, YamlNode> own = Yaml.Entries(map, ["name", PortfolioKey, .. Sections], "a key of a family").ToDictionary();
            return
            [
                new Family(
                    own.TryGetValue("name", out YamlNode? name)
                        ? Yaml.Text(name, "name")
                        : throw new InvalidYamlException(item, "a family needs a `name`."),
                    Template(own, shared)
                )
                {
                    IsInPortfolio = IsInPortfolio(own),
                    HasOwnChoices = Family.HasChoices(Template(own, shared)),
                },
            ];
        }

        (string File, Dictionary<string, YamlNode> Family)[] known =
        [
            .. new[] { (BuiltInName, BuiltInFile), (DeepName, DeepFile) }.SelectMany(file =>
                Yaml.Items(file.Item2.Value["search"]).Select(family => (file.Item1, Plain(family)))
            ),
        ];
        string chosen = Yaml.Choose(item, [BuiltInName, DeepName, .. known.Select(own => $"{own.Family["name"]}")], "a built-in family");
        return known
            .Where(own => chosen == own.File || chosen == $"{own.Family["name"]}")
            .Select(own => new Family(
                $"{own.Family["name"]}",
                Template(shared, own.Family, BuiltInFile.Value),
                trusted: own.File == BuiltInName && !Sections.Any(shared.ContainsKey)
            )
            {
                IsInPortfolio = chosen != own.File || IsInPortfolio(own.Family),
                IsIncumbent = $"{own.Family["name"]}" == IncumbentName && !shared.ContainsKey("features") && !shared.ContainsKey("model"),
                HasOwnChoices = Family.HasChoices(Template(shared)),
            });
    }

    private static Dictionary<string, YamlNode> Embedded(string name)
    {
        using StreamReader reader = new(typeof(SearchSpace).Assembly.GetManifestResourceStream($"{name}.yaml")!);
        return Plain(Yaml.Parse(reader.ReadToEnd())!);
    }

    private static Dictionary<string, YamlNode> Plain(YamlNode node) =>
        ((YamlMappingNode)node).Children.ToDictionary(entry => $"{entry.Key}", entry => entry.Value);

    private Family Find(string name) =>
        Families.FirstOrDefault(family => family.Name == name)
        ?? throw new InvalidInputException(
            $"There is no family {Quoted(name)}. Did you mean `{Nearest(name, Names)}`? There are: {Listed(Names, 30)}."
        );
}

using YamlDotNet.RepresentationModel;

namespace NeuroML.AutoML;

/// <summary>The pipelines that a search may try, in families. docs/automl.md describes the file.</summary>
public sealed class SearchSpace
{
    private const int MaxListedNames = 30;

    private SearchSpace(IEnumerable<Family> families, int? seed, PredictionTask? task, IEnumerable<string> files)
    {
        Families = [.. families];
        Seed = seed;
        Task = task;
        Files = [.. files];
        if (Families.Count == 0 || Names.Distinct().Count() < Families.Count)
        {
            throw new InvalidInputException(
                $"A search needs at least one family, and each under its own name. "
                    + $"It has: {Listed(Names.DefaultIfEmpty("none"), MaxListedNames)}."
            );
        }
    }

    /// <summary>Fusion and its challengers: every family of features, with linear models, forests and boosted trees.</summary>
    public static SearchSpace BuiltIn => Parse($"search: {BuiltInFamilies.MainFile}");

    /// <summary>
    /// The networks, which need NeuroML.Deep. <c>SearchSpace.Deep.With(SearchSpace.BuiltIn)</c> tries them after the others.
    /// </summary>
    public static SearchSpace Deep => Parse($"search: {BuiltInFamilies.DeepFile}");

    /// <summary>The families, in the order in which their first pipelines are tried.</summary>
    public IReadOnlyList<string> Names => [.. Families.Select(family => family.Name)];

    /// <summary>The seed that its file states, if it does.</summary>
    public int? Seed { get; }

    /// <summary>The task that its file states, or that its stages imply. It is null if the file leaves that open.</summary>
    internal PredictionTask? Task { get; }

    internal IReadOnlyList<Family> Families { get; }

    /// <summary>The files that it was loaded from, which a search's results must not overwrite.</summary>
    internal IReadOnlyList<string> Files { get; }

    /// <summary>Loads a file with a <c>search</c>, or takes any pipeline file or preset as one family.</summary>
    /// <exception cref="InvalidInputException">There is none, or it is invalid. The message gives the line.</exception>
    public static SearchSpace Load(string presetOrPath)
    {
        SearchSpace space = Parse(Pipeline.Text(presetOrPath), presetOrPath);
        return new SearchSpace(space.Families, space.Seed, space.Task, [presetOrPath]);
    }

    /// <summary>Reads a space from its text.</summary>
    /// <param name="yaml">The text, as a file would hold it.</param>
    /// <param name="name">Its name in messages and, if it is one family, on the leaderboard.</param>
    public static SearchSpace Parse(string yaml, string name = "search") => Pipeline.Guarded(yaml, name, text => Read(text, name));

    /// <summary>Narrows it to some families, in this order. A search without a budget tries them all.</summary>
    public SearchSpace Only(params IEnumerable<string> names) => new(names.Select(name => Find(name).InPortfolio()), Seed, Task, Files);

    /// <summary>Narrows it to all but some.</summary>
    public SearchSpace Without(params IEnumerable<string> names) => new(Families.Except(names.Select(Find)), Seed, Task, Files);

    /// <summary>Extends it by another's families, which are tried first.</summary>
    public SearchSpace With(SearchSpace other) =>
        new(other.Families.Concat(Families), Seed ?? other.Seed, Task ?? other.Task, Files.Concat(other.Files));

    /// <summary>Returns the first pipelines of the portfolio's families, or of all the families if it has none.</summary>
    internal SearchSpace Portfolio()
    {
        bool hasPortfolio = Families.Any(family => family.IsInPortfolio);
        return new(
            Families.Where(family => family.IsInPortfolio || !hasPortfolio).Select(family => family.WithoutChoices()),
            Seed,
            Task,
            Files
        );
    }

    private static SearchSpace Read(string yaml, string name)
    {
        YamlMappingNode root = PipelineFile.Root(Yaml.Parse(yaml));
        string[] keys = ["version", "seed", "task", "search", .. FamilySections.Names];
        Dictionary<string, YamlNode> entries = Yaml.Entries(root, keys, "a key of a search").ToDictionary();
        Family[] families = entries.TryGetValue("search", out YamlNode? listed)
            ? [.. Yaml.Items(listed).SelectMany(item => ReadFamilies(item, entries))]
            :
            [
                new Family(Path.GetFileNameWithoutExtension(name), FamilySections.Merge(entries))
                {
                    HasOwnChoices = Family.HasChoices(root),
                },
            ];
        int? seed = entries.TryGetValue("seed", out YamlNode? stated) ? Yaml.Integer(stated, "seed") : null;
        PredictionTask? implied = families.Any(family => family.NeedsRegression) ? PredictionTask.Regression : null;
        return new SearchSpace(families, seed, PipelineFile.ReadTask(entries) ?? implied, files: []);
    }

    private static IEnumerable<Family> ReadFamilies(YamlNode item, Dictionary<string, YamlNode> shared)
    {
        if (item is not YamlMappingNode map)
        {
            return BuiltInFamilies.Choose(item, shared);
        }

        string[] keys = ["name", FamilySections.PortfolioKey, .. FamilySections.Names];
        Dictionary<string, YamlNode> entries = Yaml.Entries(map, keys, "a key of a family").ToDictionary();
        if (!entries.TryGetValue("name", out YamlNode? name))
        {
            throw new InvalidYamlException(item, "a family needs a `name`.");
        }

        YamlMappingNode template = FamilySections.Merge(entries, shared);
        return
        [
            new Family(Yaml.Text(name, "name"), template)
            {
                IsInPortfolio = FamilySections.IsInPortfolio(entries),
                HasOwnChoices = Family.HasChoices(template),
            },
        ];
    }

    private Family Find(string name)
    {
        if (Families.FirstOrDefault(family => family.Name == name) is not { } found)
        {
            throw new InvalidInputException(
                $"There is no family {Quoted(name)}. Did you mean `{Nearest(name, Names)}`? There are: {Listed(Names, MaxListedNames)}."
            );
        }

        return found;
    }
}

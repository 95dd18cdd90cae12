using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace NeuroML.Cli.Tests;

public sealed class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "NeuroML.Signal",
        "NeuroML.Recordings",
        "NeuroML",
        "NeuroML.Evaluation",
        "NeuroML.AutoML",
        "NeuroML.Deep",
        "NeuroML.Reports",
        "NeuroML.Cluster",
        "NeuroML.Studio",
        "NeuroML.Cli",
    ];

    [Fact]
    public void References_point_down_and_only_the_tool_refers_to_the_networks()
    {
        Assert.Equal(Layers.Order(), Directory.GetDirectories(Repository.PathOf("src"), "NeuroML*").Select(Path.GetFileName).Order());
        foreach ((int layer, string project) in Layers.Index())
        {
            IEnumerable<string> references = XDocument
                .Load(Repository.PathOf($"src/{project}/{project}.csproj"))
                .Descendants("ProjectReference")
                .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value));
            Assert.Subset(
                Layers[..layer].Where(lower => lower != "NeuroML.Deep" || project == "NeuroML.Cli").ToHashSet(),
                references.ToHashSet()
            );
        }
    }

    [Theory]
    [InlineData("NeuroML.Recordings", "Microsoft\\.ML")]
    [InlineData("NeuroML", "torch|AspNetCore|plot")]
    [InlineData("NeuroML.Reports", "torch|AspNetCore")]
    [InlineData("NeuroML.Deep", "libtorch|AspNetCore|plot")]
    public void A_package_pulls_in_nothing_of_the_layers_above_it(string project, string barred)
    {
        JsonNode assets = JsonNode.Parse(File.ReadAllText(Repository.PathOf($"src/{project}/obj/project.assets.json")))!;
        JsonNode frameworks = assets["project"]!["frameworks"]!.AsObject().Single().Value!["frameworkReferences"]!;
        string[] used = [.. assets["libraries"]!.AsObject().Concat(frameworks.AsObject()).Select(entry => entry.Key)];

        Assert.Contains(used, name => name.StartsWith("MathNet.Numerics/", StringComparison.Ordinal));
        Assert.All(used, name => Assert.DoesNotMatch($"(?i){barred}", name));
    }

    [Fact]
    public void The_tool_the_studio_and_the_cluster_see_no_other_project_s_internals()
    {
        string[] outsiders = ["NeuroML.Cli", "NeuroML.Studio", "NeuroML.Cluster"];
        foreach (string project in Layers)
        {
            IEnumerable<InternalsVisibleToAttribute> grants = Assembly.Load(project).GetCustomAttributes<InternalsVisibleToAttribute>();
            Assert.Empty(grants.Select(grant => grant.AssemblyName).Intersect(outsiders));
        }
    }
}

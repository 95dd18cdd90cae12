using System.Text.Json.Nodes;

namespace NeuroML.Testing;

/// <summary>Finds the files that tests read in place.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>
    /// Each release's folder of stored files, from the oldest. Only the newest may gain files, and none is ever rewritten.
    /// </summary>
    private static string[] StoredFolders(string kind) =>
        [.. Directory.GetDirectories(PathOf("tests/stored")).Order(StringComparer.Ordinal).Select(release => Path.Combine(release, kind))];

    /// <summary>A stored file's path in the release that has it, or else where the newest would keep it.</summary>
    public static string StoredPath(string kind, string name)
    {
        string[] paths = [.. StoredFolders(kind).Select(folder => Path.Combine(folder, name))];
        return Array.Find(paths, File.Exists) ?? paths[^1];
    }

    /// <summary>The names of all releases' stored files of one kind.</summary>
    public static IEnumerable<string> StoredNames(string kind, string pattern) =>
        StoredFolders(kind)
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, pattern))
            .Select(path => Path.GetFileName(path));

    /// <summary>Values that tests/reference/make.py computed with SciPy, MNE or scikit-learn.</summary>
    public static JsonNode Reference(string name) => JsonNode.Parse(File.ReadAllText(PathOf($"tests/reference/{name}.json")))!;

    /// <summary>A path in the outside data. Without that data the test is skipped, and under CI it fails.</summary>
    public static string Outside(string relative)
    {
        string path = Path.GetFullPath(
            Path.Combine(Environment.GetEnvironmentVariable("NEUROML_TEST_DATA") ?? PathOf("../shared"), relative)
        );
        if (!Path.Exists(path))
        {
            string message = $"The outside data has no {relative}. Set NEUROML_TEST_DATA to its folder.";
            Assert.False(Environment.GetEnvironmentVariable("CI") == "true", message);
            Assert.Skip(message);
        }

        return path;
    }

    /// <summary>Checks a file that is generated from the code. With NEUROML_UPDATE=1 it is written instead.</summary>
    public static void AssertCurrent(string relative, string generated)
    {
        if (Environment.GetEnvironmentVariable("NEUROML_UPDATE") == "1")
        {
            File.WriteAllText(PathOf(relative), generated);
        }

        Assert.True(
            File.ReadAllText(PathOf(relative)).ReplaceLineEndings("\n") == generated,
            $"{relative} is out of date. Run the tests with NEUROML_UPDATE=1."
        );
    }

    public static double[] Numbers(this JsonNode? node) => [.. node!.AsArray().Select(value => (double)value!)];

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "NeuroML.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}

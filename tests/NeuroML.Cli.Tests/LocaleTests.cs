using System.Globalization;
using Mono.Cecil;

namespace NeuroML.Cli.Tests;

/// <summary>The tool has no locale, but a program that calls the libraries has its user's.</summary>
public sealed class LocaleTests(Trained trained) : Scratch
{
    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void All_that_is_written_is_the_same_under_a_locale_and_in_a_folder_with_accents(string locale)
    {
        Assert.Equal("1,5", 1.5.ToString(CultureInfo.GetCultureInfo(locale)));
        Dictionary<string, string> usual = Written("", PathOf("plain"));
        Dictionary<string, string> local = Written(locale, PathOf("Étude ısı 1"));

        Assert.Equal(usual.Keys.Order(), local.Keys.Order());
        Assert.All(usual, file => Assert.Equal(file.Value, local[file.Key]));
    }

    // The analysers find `ToString()` without a culture, and miss `$"{number}"`.
    [Fact]
    public void No_library_puts_a_fraction_into_text_by_the_locale()
    {
        foreach (
            string library in Directory.GetDirectories(Repository.PathOf("src"), "NeuroML*").Select(folder => Path.GetFileName(folder))
        )
        {
            using ModuleDefinition module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{library}.dll"));
            Assert.Empty(
                module
                    .GetTypes()
                    .SelectMany(type => type.Methods)
                    .Where(method => method.HasBody && method.Body.Instructions.Any(step => FormatsFraction(step.Operand)))
                    .Select(method => method.FullName)
            );
        }

        static bool FormatsFraction(object? call) =>
            call is GenericInstanceMethod { Name: "AppendFormatted", DeclaringType.Name: "DefaultInterpolatedStringHandler" } method
            && (
                method.GenericArguments[0].FullName.Contains("System.Double", StringComparison.Ordinal)
                || method.GenericArguments[0].FullName.Contains("System.Single", StringComparison.Ordinal)
            );
    }

    private Dictionary<string, string> Written(string locale, string folder)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(locale);
        try
        {
            string cohort = Path.Combine(folder, "cohort");
            string model = Path.Combine(folder, "clean", "model.zip");
            string[][] commands =
            [
                ["simulate", cohort, "--subjects", "12", "--seconds", "12", "--effect", "2.5"],
                ["inspect", cohort, "--json"],
                ["train", cohort, "--pipeline", "clean", "--hold-out", "0.3", "--no-cache", "--out", Path.Combine(folder, "clean")],
                ["auto", cohort, "--trials", "2", "--folds", "2", "--no-explain", "--no-cache", "--out", Path.Combine(folder, "auto")],
                ["features", trained.Newcomer, "--pipeline", "ms-crnn", "--no-cache", "--out", Path.Combine(folder, "features.csv")],
                ["predict", model, trained.Newcomer, "--window", "4.5", "--json"],
                ["explain", model, trained.Newcomer, "--out", Path.Combine(folder, "why.html")],
            ];
            Dictionary<string, string> texts = commands.ToDictionary(command => command[0], command => Run.Of(command).Succeeds().Output);
            foreach (string path in Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Where(path => !HoldsTimes(path)))
            {
                texts[Path.GetRelativePath(folder, path)] = File.ReadAllText(path);
            }

            // What `auto` prints has the seconds of its trials.
            return texts
                .Where(text => text.Key != "auto")
                .ToDictionary(text => text.Key, text => text.Value.Replace(Path.GetFileName(folder), "", StringComparison.Ordinal));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        static bool HoldsTimes(string path) => Path.GetFileName(path) is "model.zip" or "journal.jsonl" or "leaderboard.csv";
    }
}

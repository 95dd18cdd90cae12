using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace NeuroML.Cli.Tests;

/// <summary>The manual's samples compile, its links lead somewhere, and it names every option.</summary>
public sealed class ManualTests
{
    // What a sample may take for granted.
    private const string Prelude = """
        global using System;
        global using Microsoft.Data.Analysis;
        global using Microsoft.ML;
        global using NeuroML;
        global using NeuroML.AutoML;
        global using NeuroML.Deep;
        global using NeuroML.Evaluation;
        global using NeuroML.Recordings;
        global using NeuroML.Reports;
        global using NeuroML.Signal;
        global using TorchSharp;
        global using static Given;

        static class Given { public static MLContext ml = new(); }
        """;

    private static readonly MetadataReference[] Assemblies =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string> Pages =>
        [
            "README.md",
            "src/README.md",
            "notebooks/README.md",
            .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"),
        ];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_samples_compile(string page) => Assert.All(Blocks(page, "csharp"), sample =>
        {
            OutputKind kind = sample.Contains("public sealed", StringComparison.Ordinal)
                ? OutputKind.DynamicallyLinkedLibrary
                : OutputKind.ConsoleApplication;
            CSharpCompilation program = CSharpCompilation.Create(
                "Sample",
                new[] { Prelude, sample }.Select(text => CSharpSyntaxTree.ParseText(text, cancellationToken: Cancellation)),
                Assemblies,
                new(kind, nullableContextOptions: NullableContextOptions.Enable)
            );
            Assert.Empty(
                program
                    .GetDiagnostics(Cancellation)
                    .Where(found => found.Severity >= DiagnosticSeverity.Warning && found.Id is not ("CS1701" or "CS1702"))
                    .Select(found => $"{found}")
            );
        });

    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_links_lead_somewhere(string page) => Assert.All(Regex.Matches(Text(page), @"\]\((?!http)([^)#]*)#?([^)]*)\)"), link =>
        {
            string target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
            Assert.True(Path.Exists(Repository.PathOf(target)), target);
            if (link.Groups[2].Length > 0)
            {
                Assert.Contains(
                    link.Groups[2].Value,
                    Regex
                        .Matches(Text(target), "^#+ (.*)", RegexOptions.Multiline)
                        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), "[^a-z0-9 -]", "").Replace(' ', '-'))
                );
            }
        });

    [Fact]
    public void It_names_every_option() =>
        Assert.All(
            CommandLine
                .Commands(new Terminal(TextWriter.Null, TextWriter.Null, false, default))
                .Subcommands.SelectMany(command => command.Options)
                .Where(option => !option.Hidden),
            option => Assert.Contains(option.Name, Text("docs/commands.md"))
        );

    private static string Text(string page) => File.ReadAllText(Repository.PathOf(page));

    private static IEnumerable<string> Blocks(string page, string language) =>
        Regex.Matches(Text(page), $"```{language}\n(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value);
}

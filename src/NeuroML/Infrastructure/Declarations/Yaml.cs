using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace NeuroML;

/// <summary>Reads values from YAML nodes, and says at which line and why one is wrong.</summary>
internal static class Yaml
{
    private const int MaxDepth = 32;

    /// <summary>Null for a text without content.</summary>
    public static YamlNode? Parse(string text)
    {
        try
        {
            CheckPlain(text);
            YamlStream stream = [];
            stream.Load(new StringReader(text));
            return stream.Documents.Select(document => document.RootNode).Where(root => !IsNull(root)).ToArray() switch
            {
                [] => null,
                [var root] => root,
                [_, var second, ..] => throw new InvalidYamlException(second, "a second document begins here. Keep one pipeline in each file."),
            };
        }
        catch (YamlException error)
        {
            // The scanner gives no line for a tab.
            int tabbed = Array.FindIndex(text.Split('\n'), own => own.TrimStart(' ').StartsWith('\t') && own.Trim() is [not '#', ..]) + 1;
            throw tabbed > 0
                ? new InvalidYamlException(tabbed, "YAML does not allow tabs for indentation. Use spaces.")
                : new InvalidYamlException(error.Start.Line, $"this is not valid YAML. {error.Message}");
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            // YamlDotNet's scanner gives up on some unclosed brackets without a position.
            throw new InvalidYamlException(0, "this is not valid YAML. Look for a bracket or a quotation mark that is not closed.");
        }
    }

    public static YamlNode FromJson(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => new YamlMappingNode(
                json.EnumerateObject().Select(entry => KeyValuePair.Create((YamlNode)entry.Name, FromJson(entry.Value)))
            ),
            JsonValueKind.Array => new YamlSequenceNode(json.EnumerateArray().Select(FromJson)),
            JsonValueKind.String => new YamlScalarNode(json.GetString()) { Style = ScalarStyle.DoubleQuoted },
            _ => new YamlScalarNode(json.GetRawText()) { Style = ScalarStyle.Plain },
        };

    public static bool IsNull([NotNullWhen(false)] YamlNode? node) =>
        node is null or YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "~" or "null" or "Null" or "NULL" };

    public static IEnumerable<YamlNode> Items(YamlNode node) =>
        node is YamlSequenceNode list ? list.Children
        : IsNull(node) ? []
        : [node];

    public static string Text(YamlNode node, string key) =>
        (node as YamlScalarNode)?.Value?.Trim() ?? throw new InvalidYamlException(node, $"`{key}` takes one value here, not a list or a map.");

    public static double Number(YamlNode node, string key) =>
        double.TryParse(Text(node, key), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new InvalidYamlException(
                node,
                $"`{key}` must be a number, with a point for decimals and no unit, and is {Quoted(Text(node, key))}."
            );

    public static int Integer(YamlNode node, string key) =>
        Number(node, key) is var value && double.IsInteger(value) && Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw new InvalidYamlException(node, $"`{key}` must be a whole number below 2.1 billion, and is {Text(node, key)}.");

    /// <summary>Case, and underscores for hyphens, cannot mean anything else, so they are forgiven.</summary>
    public static string Normalize(string word) => word.ToLowerInvariant().Replace('_', '-');

    public static string Choose(YamlNode node, IReadOnlyCollection<string> choices, string role)
    {
        string word = (node as YamlScalarNode)?.Value?.Trim() ?? node.ToString();
        return choices.Contains(Normalize(word))
            ? Normalize(word)
            : throw new InvalidYamlException(
                node,
                $"{Quoted(word)} is not {role}. "
                    + (
                        word.Length > 0 && word.All(char.IsAsciiDigit)
                            ? "If it is the end of a number, write decimals with a point, not a comma."
                        : word.Contains(':', StringComparison.Ordinal) ? "Put a space after the colon."
                        : choices.Count == 0 ? "There are none."
                        : $"Did you mean `{Nearest(word, choices)}`? There are: {Listed(choices, 40)}."
                    )
            );
    }

    public static IEnumerable<(string Key, YamlNode Value)> Entries(YamlMappingNode map, IReadOnlyCollection<string> keys, string role)
    {
        HashSet<string> seen = [];
        return
        [
            .. map.Children.Select(entry =>
                Choose(entry.Key, keys, role) is var key && seen.Add(key)
                    ? (key, entry.Value)
                    : throw new InvalidYamlException(entry.Key, $"`{key}` is given twice. Keep one.")
            ),
        ];
    }

    // Deep nesting would overflow the stack, and aliases let a few lines stand for a huge tree or an endless one.
    private static void CheckPlain(string text)
    {
        Parser parser = new(new StringReader(text));
        for (int depth = 0; parser.MoveNext();)
        {
            depth += parser.Current!.NestingIncrease;
            if (depth > MaxDepth || parser.Current is AnchorAlias)
            {
                throw new InvalidYamlException(
                    parser.Current.Start.Line,
                    depth > MaxDepth
                        ? Say($"it is nested more than {MaxDepth} levels deep.")
                        : "aliases (*name) are not supported. Write the value out."
                );
            }
        }
    }
}

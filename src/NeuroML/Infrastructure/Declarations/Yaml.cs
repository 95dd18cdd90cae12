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
    private const int MostChoicesListed = 40;

    /// <summary>Parses a text with one document. It returns null if the text has no content.</summary>
    public static YamlNode? Parse(string text)
    {
        try
        {
            CheckPlain(text);
            YamlStream stream = [];
            stream.Load(new StringReader(text));
            YamlNode[] roots = [.. stream.Documents.Select(document => document.RootNode).Where(root => !IsNull(root))];
            if (roots.Length > 1)
            {
                throw new InvalidYamlException(roots[1], "a second document begins here. Keep one pipeline in each file.");
            }

            return roots.FirstOrDefault();
        }
        catch (YamlException error)
        {
            // The scanner gives no line for a tab.
            int tabbedLine = Array.FindIndex(text.Split('\n'), IsIndentedByTab) + 1;
            if (tabbedLine > 0)
            {
                throw new InvalidYamlException(tabbedLine, "YAML does not allow tabs for indentation. Use spaces.");
            }

            throw new InvalidYamlException(error.Start.Line, $"this is not valid YAML. {error.Message}");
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

    /// <summary>Returns the items of a list. A single value stands for a list of one, and null for an empty list.</summary>
    public static IEnumerable<YamlNode> Items(YamlNode node)
    {
        if (node is YamlSequenceNode list)
        {
            return list.Children;
        }

        return IsNull(node) ? [] : [node];
    }

    public static string Text(YamlNode node, string key)
    {
        if (node is not YamlScalarNode { Value: { } text })
        {
            throw new InvalidYamlException(node, $"`{key}` takes one value here, not a list or a map.");
        }

        return text.Trim();
    }

    public static double Number(YamlNode node, string key)
    {
        string text = Text(node, key);
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
        {
            throw new InvalidYamlException(
                node,
                $"`{key}` must be a number, with a point for decimals and no unit, and is {Quoted(text)}."
            );
        }

        return value;
    }

    public static int Integer(YamlNode node, string key)
    {
        double value = Number(node, key);
        if (!double.IsInteger(value) || Math.Abs(value) > int.MaxValue)
        {
            throw new InvalidYamlException(node, $"`{key}` must be a whole number below 2.1 billion, and is {Text(node, key)}.");
        }

        return (int)value;
    }

    /// <summary>Returns a word in lower case with hyphens for underscores. Neither slip can mean anything else.</summary>
    public static string Normalize(string word) => word.ToLowerInvariant().Replace('_', '-');

    /// <summary>Returns the choice that a node names.</summary>
    /// <param name="node">The node that holds the user's word.</param>
    /// <param name="choices">The allowed words, normalized.</param>
    /// <param name="role">What the word should be, such as "a key of a pipeline". It completes the error message.</param>
    public static string Choose(YamlNode node, IReadOnlyCollection<string> choices, string role)
    {
        string word = (node as YamlScalarNode)?.Value?.Trim() ?? node.ToString();
        string choice = Normalize(word);
        if (!choices.Contains(choice))
        {
            throw new InvalidYamlException(node, $"{Quoted(word)} is not {role}. {SuggestCure(word, choices)}");
        }

        return choice;
    }

    /// <summary>Returns a map's entries under their normalized keys, each of which must be allowed and appear once.</summary>
    public static IEnumerable<(string Key, YamlNode Value)> Entries(YamlMappingNode map, IReadOnlyCollection<string> keys, string role)
    {
        List<(string Key, YamlNode Value)> entries = [];
        foreach ((YamlNode keyNode, YamlNode value) in map.Children)
        {
            string key = Choose(keyNode, keys, role);
            if (entries.Exists(entry => entry.Key == key))
            {
                throw new InvalidYamlException(keyNode, $"`{key}` is given twice. Keep one.");
            }

            entries.Add((key, value));
        }

        return entries;
    }

    private static bool IsIndentedByTab(string line) => line.TrimStart(' ').StartsWith('\t') && line.Trim() is [not '#', ..];

    private static string SuggestCure(string word, IReadOnlyCollection<string> choices)
    {
        // In `{ low: 0,5 }` YAML takes the 5 for the next key.
        if (word.Length > 0 && word.All(char.IsAsciiDigit))
        {
            return "If it is the end of a number, write decimals with a point, not a comma.";
        }

        if (word.Contains(':', StringComparison.Ordinal))
        {
            return "Put a space after the colon.";
        }

        if (choices.Count == 0)
        {
            return "There are none.";
        }

        return $"Did you mean `{Nearest(word, choices)}`? There are: {Listed(choices, MostChoicesListed)}.";
    }

    // Deep nesting would overflow the stack, and aliases let a few lines stand for a huge tree or an endless one.
    private static void CheckPlain(string text)
    {
        Parser parser = new(new StringReader(text));
        int depth = 0;
        while (parser.MoveNext())
        {
            ParsingEvent current = parser.Current!;
            depth += current.NestingIncrease;
            if (depth > MaxDepth)
            {
                throw new InvalidYamlException(current.Start.Line, Say($"it is nested more than {MaxDepth} levels deep."));
            }

            if (current is AnchorAlias)
            {
                throw new InvalidYamlException(current.Start.Line, "aliases (*name) are not supported. Write the value out.");
            }
        }
    }
}

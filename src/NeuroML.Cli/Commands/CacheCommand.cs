using System.Text.Json.Nodes;

namespace NeuroML.Cli;

internal static class CacheCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("cache", "List or clear the features that are kept on disk.");
        Argument<string?> action = new("list|clear") { Description = "The default is list.", Arity = ArgumentArity.ZeroOrOne };
        command.Add(action);
        Func<ParseResult, string?> path = command.Text("--cache", "DIR", MachineFlags.CacheSummary);
        Func<ParseResult, bool> json = command.Switch("--json", "Print JSON.");
        command.SetAction(line =>
        {
            string? typed = line.GetValue(action);
            if (typed is not (null or "list" or "clear"))
            {
                throw new InvalidInputException($"`cache` takes list or clear, and not {Quoted(typed)}. Name a folder with --cache.");
            }

            string folder = path(line) ?? FeatureCache.DefaultFolder;
            FeatureCache cache = new(folder);
            if (typed == "clear")
            {
                cache.Clear();
            }

            if (json(line))
            {
                terminal.Output.Write(JsonText.Of(ToJson(folder, cache.List())));
            }
            else
            {
                Print(terminal, folder, cache.List());
            }
        });
        return command;
    }

    private static JsonObject ToJson(string folder, IReadOnlyList<(string Stage, int Entries, long Bytes)> stages) =>
        new()
        {
            ["folder"] = folder,
            ["entries"] = stages.Sum(stage => stage.Entries),
            ["bytes"] = stages.Sum(stage => stage.Bytes),
            ["stages"] = JsonText.Array(
                stages.Select(stage => new JsonObject
                {
                    ["stage"] = stage.Stage,
                    ["entries"] = stage.Entries,
                    ["bytes"] = stage.Bytes,
                })
            ),
        };

    private static void Print(Terminal terminal, string folder, IReadOnlyList<(string Stage, int Entries, long Bytes)> stages)
    {
        string entries = Counted(stages.Sum(stage => stage.Entries), "entry", "entries");
        terminal.Print($"{folder}: {entries}, {Megabytes(stages.Sum(stage => stage.Bytes))}");
        terminal.Print(stages.Select(stage => new[] { stage.Stage, Say($"{stage.Entries:N0}"), Megabytes(stage.Bytes) }));
    }

    private static string Megabytes(long bytes) => Say($"{bytes / 1e6:N1} MB");
}

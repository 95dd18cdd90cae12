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
            string folder = path(line) ?? FeatureCache.DefaultFolder;
            FeatureCache cache = new(folder);
            if (line.GetValue(action) is { } typed and not "list")
            {
                (
                    typed == "clear"
                        ? cache
                        : throw new InvalidInputException(
                            $"`cache` takes list or clear, and not {Quoted(typed)}. Name a folder with --cache."
                        )
                ).Clear();
            }

            IReadOnlyList<(string Stage, int Entries, long Bytes)> stages = cache.List();
            if (json(line))
            {
                terminal.Output.Write(
                    JsonText.Of(
                        new JsonObject
                        {
                            ["folder"] = folder,
                            ["entries"] = stages.Sum(own => own.Entries),
                            ["bytes"] = stages.Sum(own => own.Bytes),
                            ["stages"] = JsonText.Array(
                                stages.Select(own => new JsonObject
                                {
                                    ["stage"] = own.Stage,
                                    ["entries"] = own.Entries,
                                    ["bytes"] = own.Bytes,
                                })
                            ),
                        }
                    )
                );
                return;
            }

            terminal.Print(
                Say($"{folder}: {Counted(stages.Sum(own => own.Entries), "entry", "entries")}, {stages.Sum(own => own.Bytes) / 1e6:N1} MB")
            );
            terminal.Print(stages.Select(own => new[] { own.Stage, Say($"{own.Entries:N0}"), Say($"{own.Bytes / 1e6:N1} MB") }));
        });
        return command;
    }
}

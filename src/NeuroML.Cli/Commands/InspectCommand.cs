using System.Text.Json.Nodes;
using NeuroML.Evaluation;

namespace NeuroML.Cli;

internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("inspect", "Say what is in a recording or a cohort, and what is wrong with it.");
        Func<ParseResult, string> path = command.Operand("FILE|COHORT", "What to inspect.");
        Func<ParseResult, bool> json = command.Switch("--json", "Print JSON.");
        Func<ParseResult, string?> label = command.Text("--label", "COLUMN", "A cohort's label column. The default is label.");
        Func<ParseResult, string?> pipeline = command.Text(
            "--pipeline",
            "P",
            "Also say what this pipeline or preset repairs, removes and rejects. Try `clean`."
        );
        Func<ParseResult, bool> noAudit = command.Switch("--no-audit", "Do not look for duplicates and confounds in a cohort.");
        InputFlags input = new(command);
        MachineFlags machine = new(command, runsModels: false);
        machine.SetAction(terminal, line =>
        {
            CohortOptions options = input.Options(line) with { LabelColumn = label(line) };
            Pipeline? recipe = pipeline(line) is { } name ? Pipeline.Load(name) : null;
            bool isCohort = Cohort.IsCohort(path(line));

            // Some options mean something only for a cohort, so they make one of a single file.
            if (isCohort || options.NeedsCohort)
            {
                Cohort cohort = isCohort ? Cohort.Scan(path(line), options) : Cohort.OfFiles([path(line)], options);
                CohortInspection found = terminal.Track("Reading", progress => new CohortInspection(
                    cohort,
                    progress,
                    terminal.Cancellation
                ));
                IReadOnlyList<Finding>? findings = null;
                if (found.Problems.Count == 0 && cohort.Entries.Count > 1 && !noAudit(line))
                {
                    findings = terminal.Track("Audit", progress =>
                        machine.CreateContext(line, onePass: true).AuditEeg(cohort, progress, terminal.Cancellation)
                    );
                }

                Show(
                    () => WithFindings(found.ToJson(), findings),
                    () => InspectionText.Print(terminal, found, findings),
                    found.Problems.Count == 0 ? () => cohort : null
                );
                if (found.Problems is [var first, ..] problems)
                {
                    throw new InvalidInputException(
                        problems.Count == 1 ? first : $"{cohort.Origin}: it has {Counted(problems.Count, "problem")}. The first: {first}"
                    );
                }
            }
            else
            {
                options.RequireNoTable(path(line));
                FileInspection file = new(RecordingFile.Open(path(line), options.Read));
                Show(file.ToJson, () => InspectionText.Print(terminal, file), () => Cohort.OfFiles([path(line)], options));
            }

            void Show(Func<string> toJson, Action print, Func<Cohort>? cohort)
            {
                IReadOnlyList<CleanedRecording>? cleaned =
                    recipe is null || cohort is null
                        ? null
                        : terminal.Track("Cleaning", progress =>
                            CleanedRecording.Compute(
                                machine.CreateContext(line),
                                cohort(),
                                recipe,
                                keepSignals: false,
                                progress,
                                terminal.Cancellation
                            )
                        );
                if (json(line))
                {
                    terminal.Output.Write(cleaned is null ? toJson() : WithQuality(toJson(), cleaned));
                    return;
                }

                print();
                InspectionText.Print(terminal, cleaned ?? []);
            }
        });
        return command;
    }

    private static string WithFindings(string inspection, IReadOnlyList<Finding>? findings)
    {
        JsonNode json = JsonNode.Parse(inspection)!;
        json["findings"] = findings is null
            ? null
            : JsonText.Array(findings.Select(finding => new JsonObject { ["kind"] = finding.Kind, ["message"] = finding.Message }));
        return JsonText.Of(json);
    }

    private static string WithQuality(string inspection, IReadOnlyList<CleanedRecording> cleaned)
    {
        JsonNode json = JsonNode.Parse(inspection)!;
        json["cleaning"] = JsonText.Array(
            cleaned.Select(row => new JsonObject
            {
                ["file"] = row.Entry.File,
                ["status"] = row.Status,
                ["quality"] = row.Quality.ToJson(),
                ["warnings"] = JsonText.Array(row.Warnings),
                ["notices"] = JsonText.Array(row.Notices),
            })
        );
        return JsonText.Of(json);
    }
}

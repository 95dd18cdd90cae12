using Microsoft.ML;
using NeuroML.Evaluation;

namespace NeuroML.Cli;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("evaluate", "Score a frozen model on another cohort.");
        Func<ParseResult, string> path = command.Operand("MODEL", "A model's .zip.");
        Func<ParseResult, string> origin = command.Operand("COHORT", "Recordings with their labels.");
        Func<ParseResult, string> output = command.Required("--out", "DIR", "Where the results go.");
        Func<ParseResult, string?> label = command.Text(
            "--label",
            "COLUMN",
            "The column of true classes. The default is the one that the model learned, else label."
        );
        Func<ParseResult, AssessmentOptions> assessment = TrainingFlags.AddAssessment(command);
        InputFlags input = new(command, settlesLayout: false);
        MachineFlags machine = new(command);
        machine.SetAction(terminal, line =>
        {
            MLContext ml = machine.CreateContext(line);
            EegModel model = EegModel.Load(ml, path(line));
            CohortOptions options = input.Options(line) with { LabelColumn = label(line) };
            RecordingAnswer.RequireUsed(options.Metadata.Keys, model);
            Cohort cohort = Cohort.Load(origin(line), options);
            if (
                label(line) is null
                && options.AnnotationLabels.Count == 0
                && model.Card["label_column"]?.ToString() is { } learned
                && cohort.MetadataColumns.Concat(cohort.FeatureNames).Any(column => Table.Key(column) == Table.Key(learned))
            )
            {
                cohort = Cohort.Load(origin(line), options with { LabelColumn = learned });
            }

            if (File.Exists(Path.Combine(output(line), ResultFiles.Model)))
            {
                throw new InvalidInputException(
                    $"{output(line)}: it holds a model, whose own results would be overwritten. Choose another --out."
                );
            }

            ResultFiles.Check(output(line), cohort);
            ResultText.SaveAndPrint(
                terminal,
                ml,
                [
                    (
                        terminal.Track(progress => ml.EvaluateEeg(model, cohort, assessment(line), progress, terminal.Cancellation)),
                        output(line)
                    ),
                ]
            );
        });
        return command;
    }
}

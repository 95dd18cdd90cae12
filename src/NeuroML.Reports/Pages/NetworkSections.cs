namespace NeuroML.Reports;

/// <summary>What only some models have: variants to compare, learning curves, and places and times at which they look.</summary>
internal static class NetworkSections
{
    public static Html Variants(TrainingResult result) =>
        result.Variants.Count == 0
            ? None
            : Section(
                "Side by side",
                Grid(
                    ["", "Balanced accuracy", "Macro F1", "AUC", "Log-loss", "Calibration error"],
                    result
                        .Variants.Select(own => ScoreRow(own.Key, own.Value.ByRecording))
                        .Prepend(ScoreRow(Markup($"<b>This model</b>"), result.Scores.ByRecording))
                ),
                Note("All share the same fitted models and folds. To pick the best of these rows and quote its score would be optimistic.")
            );

    public static Html Curves(TrainingResult result) =>
        result.LearningCurves.Count == 0
            ? None
            : Section(
                "Learning curves",
                [
                    Palette.Legend(["training loss", "validation loss"]),
                    .. result
                        .LearningCurves.Chunk(3)
                        .Select(some => Row(some.Select(final => Curve(final, result.FoldCurves, some.Length == 1 ? 640 : 320)))),
                    Note(
                        "The thick lines are the final model's, and the thin ones those of the first repeat's folds. "
                            + "Validation subjects come from the training side. "
                            + "A validation loss that rises from the start means that the network learns the people and not the classes."
                    ),
                ]
            );

    /// <summary>Each kind on one colour scale, and on one pair of axes.</summary>
    /// <param name="scalp">Null if the channels have no places.</param>
    /// <param name="classes">What to show of each.</param>
    /// <param name="time">The time axis's title.</param>
    public static IEnumerable<Html> Focus(ScalpFigure? scalp, IEnumerable<KeyValuePair<string, IReadOnlyList<Focus>>> classes, string time)
    {
        string[] names = [.. classes.Select(own => own.Key)];
        foreach (
            IGrouping<string, (string Class, Focus Focus)> kind in classes
                .SelectMany(own => own.Value.Select(focus => (own.Key, focus)))
                .GroupBy(own => own.focus.Kind)
        )
        {
            string title = char.ToUpperInvariant(kind.Key[0]) + kind.Key[1..];
            if (kind.Where(own => own.Focus.ByChannel.Count > 0).ToArray() is [_, ..] maps)
            {
                ScalpFigure.Scale scale = ScalpFigure.Scale.Spanning(maps.SelectMany(own => own.Focus.ByChannel.Values));
                yield return Figure(
                    $"{title} on the scalp. {Meaning(kind.Key)}" + (maps.Length > 1 ? " The classes share one scale." : ""),
                    Row(
                        maps.Select(own =>
                            Figure(
                                own.Class,
                                scalp?.Draw($"{title} for {own.Class}", own.Focus.ByChannel, scale, named: true)
                                    ?? ExplanationSections.Top(title, own.Focus.ByChannel, signed: false, 320)
                            )
                        )
                    ),
                    scalp is null ? None : scale.Bar()
                );
            }

            if (kind.Where(own => own.Focus.ByTime.Count > 0).ToArray() is [_, ..] courses)
            {
                yield return Figure(
                    $"{title}{(title.EndsWith("time", StringComparison.Ordinal) ? "" : " over time")}. {Meaning(kind.Key)}",
                    names.Length > 1 ? Palette.Legend(names) : None,
                    Charts.Lines(
                        time,
                        title,
                        courses.Select(own => new Charts.Line(own.Focus.ByTime, Array.IndexOf(names, own.Class), 1.6)),
                        900
                    )
                );
            }
        }
    }

    private static object[] ScoreRow(object name, Scores scores) =>
        [
            name,
            .. new[] { scores.BalancedAccuracy, scores.MacroF1, scores.Auc, scores.LogLoss, scores.CalibrationError }.Select(
                ScoreSections.Cell
            ),
        ];

    private static Html Curve(LearningCurve final, IEnumerable<LearningCurve> folds, int width)
    {
        IEnumerable<Charts.Line> thin = folds.Where(fold => fold.Network == final.Network).SelectMany(fold => Lines(fold, 0.6));
        return Figure(
            Say($"{final.Network}: epoch {final.Kept} of {final.Epochs.Count} was kept."),
            Charts.Lines("Epoch", "Loss", thin.Concat(Lines(final, 2.2)), width, final.Kept)
        );
    }

    private static string Meaning(string kind) =>
        kind switch
        {
            NeuroML.Focus.GradCam => "It is high where the last convolution speaks for the class.",
            NeuroML.Focus.ChannelAttention or NeuroML.Focus.TimeAttention =>
                "It is the weight that the network gives, whatever the class that it then finds.",
            _ => "Above 0, that moment raises the class's probability.",
        };

    private static Charts.Line[] Lines(LearningCurve curve, double thickness) =>
        [
            new([.. curve.Epochs.Select(epoch => ((double)epoch.Number, epoch.TrainingLoss))], 0, thickness),
            new([.. curve.Epochs.Select(epoch => ((double)epoch.Number, epoch.ValidationLoss))], 1, thickness),
        ];
}

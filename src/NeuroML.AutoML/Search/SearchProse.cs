namespace NeuroML.AutoML;

/// <summary>Describes a search in words.</summary>
/// <param name="settings">What was searched.</param>
/// <param name="trials">The final search's trials.</param>
/// <param name="final">What it selected.</param>
/// <param name="task">What was learned.</param>
internal sealed class SearchProse(ExperimentSettings settings, Trial[] trials, Selection final, PredictionTask task)
{
    private const string Kind = "search";

    private bool IsRegression => task == PredictionTask.Regression;

    private int FamiliesTried => trials.DistinctBy(trial => trial.Family).Count();

    public static IEnumerable<Finding> OfJournal(int resumedFits, string? damage)
    {
        if (resumedFits > 0)
        {
            yield return new Finding(Kind, $"The search resumed from its journal, which held {Counted(resumedFits, "fit")}.");
        }

        if (damage is not null)
        {
            yield return new Finding("journal", damage);
        }
    }

    /// <summary>Returns the search's sentences in the methods paragraph.</summary>
    public string Method()
    {
        string tuned = trials.Length > FamiliesTried ? $", the later ones proposed by a {OptionType.Serialize(settings.Tuner)} tuner," : "";
        string rule = final.IsPaired
            ? "Fusion was kept unless adding or substituting another passed a one-sided paired t-test over subjects, "
                + Say($"at a level of {PairedSelection.JoinLevel} or {PairedSelection.ReplaceLevel}, divided by the number tried")
            : "The model's members were chosen by bagged ensemble selection (Caruana et al. 2004)";
        string corrections = final.KeepsIncumbent || IsRegression ? "" : ", temperature scaling and logit adjustment (Menon et al. 2021)";
        string loss = IsRegression ? "squared error" : $"class-balanced {OptionType.Serialize(settings.Metric)}";
        return $"A search scored {Counted(trials.Length, "pipeline")}{tuned} by {loss} "
            + $"on inner subject-wise folds. {rule}. "
            + $"The whole search, with the selection{corrections}, was repeated within each outer training fold";
    }

    /// <summary>Returns what a reader should know about the search.</summary>
    /// <param name="families">The number of families in the space.</param>
    /// <param name="bySplit">What the search of each outer split selected.</param>
    /// <param name="splitsWithoutTrials">How many of those had too few subjects for any trial.</param>
    public IEnumerable<Finding> Findings(int families, Selection[] bySplit, int splitsWithoutTrials)
    {
        int kept = bySplit.Count(split => split.KeepsIncumbent);
        string agreement =
            final.IsPaired && bySplit.Length > 1 ? Say($" Fusion stayed alone in {kept} of the {bySplit.Length} outer folds.") : "";
        yield return new Finding(Kind, final.Reason + agreement);

        if (trials.Length > 0)
        {
            string extent = settings.IsPortfolioOnly
                ? $"It tried a fixed portfolio of {Counted(trials.Length, "pipeline")}; a time or a number of trials would search further."
                : Say($"{Counted(trials.Length, "trial")} covered {FamiliesTried} of {Counted(families, "family", "families")}.");
            string best = IsRegression
                ? Say($"R², {trials.Max(trial => trial.R2):0.00}")
                : Say($"balanced accuracy, {trials.Max(trial => trial.BalancedAccuracy):0.00}");
            yield return new Finding(
                Kind,
                $"{extent} The leaderboard's best {best}, is optimistic, since the same people chose it. Quote the nested score."
            );
        }

        if (splitsWithoutTrials > 0)
        {
            string lack = IsRegression ? "there were" : "a class had";
            yield return new Finding(
                Kind,
                $"In {Counted(splitsWithoutTrials, "outer fold")}, {lack} too few subjects to compare pipelines, so fusion was used."
            );
        }

        Trial[] failed = [.. trials.Where(trial => trial.Status.StartsWith(Outcome.Failed, StringComparison.Ordinal))];
        if (failed.Length > 0)
        {
            yield return new Finding(
                Kind,
                Say(
                    $"{failed.Length} of the trials failed, and the search went on. "
                        + $"Trial {failed[0].Number} ({failed[0].Family}) {failed[0].Status}"
                )
            );
        }
    }
}

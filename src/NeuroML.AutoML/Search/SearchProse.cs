namespace NeuroML.AutoML;

/// <summary>A search in words.</summary>
internal static class SearchProse
{
    public static string Method(ExperimentSettings settings, Trial[] trials) =>
        $"The members were chosen by bagged ensemble selection (Caruana et al. 2004) among {Counted(trials.Length, "pipeline")}: "
        + $"a fixed portfolio, and then those of a "
        + $"{OptionType.Spell(settings.Tuner)} tuner, by their class-balanced {OptionType.Spell(settings.Metric)} on inner "
        + $"subject-wise folds. "
        + "The whole search, with the selection, temperature scaling and logit adjustment (Menon et al. 2021), "
        + "was repeated within each outer training fold";

    public static IEnumerable<Finding> Findings(Trial[] trials, int families, int resumed)
    {
        Trial[] failed = [.. trials.Where(trial => trial.Status.StartsWith(Outcome.Failed, StringComparison.Ordinal))];
        yield return new Finding(
            "search",
            Say(
                $"{Counted(trials.Length, "trial")} covered {trials.DistinctBy(trial => trial.Family).Count()} of "
                    + $"{Counted(families, "family", "families")}. The leaderboard's best balanced "
                    + $"accuracy, {trials.Max(trial => trial.BalancedAccuracy):0.00}, is optimistic, "
                    + $"since the same people chose it. Quote the nested score."
            )
        );
        if (failed.Length > 0)
        {
            yield return new Finding(
                "search",
                Say(
                    $"{failed.Length} of the trials failed, and the search went on. "
                        + $"Trial {failed[0].Number} ({failed[0].Family}) {failed[0].Status}"
                )
            );
        }

        if (resumed > 0)
        {
            yield return new Finding("search", $"The search resumed from its journal, which held {Counted(resumed, "fit")}.");
        }
    }
}

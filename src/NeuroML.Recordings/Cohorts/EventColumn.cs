namespace NeuroML.Recordings;

/// <summary>Chooses the column of the tables of events in which a cohort's labels are looked for.</summary>
internal static class EventColumn
{
    /// <summary>
    /// Returns the column that the options name. Otherwise it returns null for the events' usual texts, unless none of those is asked for
    /// and one other column holds all that is.
    /// </summary>
    public static string? Choose(string origin, RecordingFile[] files, EventList[] lists, CohortOptions options, CohortLog log)
    {
        string[] columns = [.. lists.SelectMany(list => list.Columns).DistinctBy(Table.Key)];
        if (options.EventColumn is { } named)
        {
            if (columns.Any(column => Table.Key(column) == Table.Key(named)))
            {
                return named;
            }

            string cure =
                columns.Length == 0 ? $"Leave {Parameter("CohortOptions.EventColumn")} out." : $"The columns are: {Listed(columns, 30)}.";
            throw new InvalidInputException($"{origin}: no table of events has the column {Quoted(named)}. {cure}");
        }

        string[] patterns = [.. options.AnnotationLabels.SelectMany(rule => rule.Patterns)];
        IEnumerable<Annotation> usual = files.SelectMany(file => file.Marks.WithinFile).Concat(lists.SelectMany(list => list.Annotations));
        if (Found(usual).Any())
        {
            return null;
        }

        string[] fitting = [.. columns.Where(column => Found(lists.SelectMany(list => list.NamedBy(column))).Count() == patterns.Length)];
        if (fitting.Length > 1)
        {
            throw new InvalidInputException(
                $"{origin}: the annotations that were asked for stand in several columns of the events: {Listed(fitting)}. "
                    + $"Name one with {Parameter("CohortOptions.EventColumn")}."
            );
        }

        if (fitting is [var only])
        {
            log.Warnings.Add($"The events are named by their column `{only}`, since only that holds the annotations that were asked for.");
        }

        return fitting.FirstOrDefault();

        IEnumerable<string> Found(IEnumerable<Annotation> annotations)
        {
            string[] texts = [.. annotations.Select(annotation => annotation.Text).Distinct().Select(Table.Clean)];
            return patterns.Where(pattern => texts.Any(text => AnnotationLabel.Matches(pattern, text)));
        }
    }
}

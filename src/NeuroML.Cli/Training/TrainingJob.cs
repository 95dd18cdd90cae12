namespace NeuroML.Cli;

/// <summary>One label to learn.</summary>
/// <param name="Cohort">The cohort, loaded with that label column.</param>
/// <param name="Folder">Where the results go.</param>
internal sealed record TrainingJob(Cohort Cohort, string Folder)
{
    /// <summary>The name of the model in a folder of results.</summary>
    public const string ModelFile = "model.zip";

    /// <summary>The name of the report in a folder of results.</summary>
    public const string ReportFile = "report.html";

    /// <summary>The file from which a search resumes.</summary>
    public string JournalPath => Path.Combine(Folder, "journal.jsonl");
}

namespace NeuroML.Benchmarks;

/// <summary>One of the real cohorts on which accuracy is judged.</summary>
internal sealed record PublicCohort(string Name, string Label = "label")
{
    public static PublicCohort Dementia { get; } = new("dementia", "Group");

    public static IReadOnlyList<PublicCohort> All { get; } = [Dementia, new("stress"), new("adhd"), new("depression"), new("alcohol")];

    public string Folder => Bench.Data($"cohorts/{Name}");

    public Cohort Load() => Cohort.Load(Folder, new() { LabelColumn = Label });
}

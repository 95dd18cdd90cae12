namespace NeuroML.Evaluation;

/// <summary>Computes all that depends on one recording alone, and leaves it in the cache for later steps.</summary>
/// <remarks>
/// The only result that is exported is the hash of the recording's file. Hashing means reading all of it, which later steps are spared.
/// </remarks>
/// <param name="ml">Its cache takes the results.</param>
/// <param name="cohort">A table of ready-made features has nothing to compute, and so no items.</param>
/// <param name="prepare">Computes one row.</param>
internal sealed class RecordingStep(MLContext ml, Cohort cohort, Action<int> prepare) : WorkStep
{
    public override string Name => "recordings";

    public override int Count => cohort.FeatureNames.Count > 0 ? 0 : cohort.Entries.Count;

    public override string InputStamp =>
        RowKeys.Serialize(RowKeys.Of([], string.Join('\0', cohort.Entries.Select(entry => entry.Description))));

    public override string Describe(int item) => cohort.Entries[item].File;

    public override void Run(int item) => Workspace.Of(ml).Compute.Run(() => prepare(item));

    public override string Export(int item) => cohort.Entries[item].Source!.Fingerprint;

    public override void Import(int item, string result) => cohort.Entries[item].Source!.Fingerprint = result;
}

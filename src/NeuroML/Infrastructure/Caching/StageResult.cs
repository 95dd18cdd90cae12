namespace NeuroML;

/// <summary>All that a stage makes of one row, apart from the samples.</summary>
internal sealed record StageResult(RowNotes Notes, Epoch[] Epochs, int RejectedEpochs, float[] Features)
{
    // These are rough sizes in memory: that of the result's own objects, and that of one epoch.
    private const long OverheadBytes = 256;
    private const long EpochBytes = 24;

    /// <summary>An estimate of the memory that the result takes, for the cache's budget.</summary>
    public long Bytes =>
        OverheadBytes
        + (EpochBytes * Epochs.Length)
        + ((long)sizeof(float) * Features.Length)
        + Notes.Warnings.Concat(Notes.Notices).Concat(Notes.Quality).Sum(note => (long)sizeof(char) * note.Length);

    /// <summary>Creates a result that holds nothing but notes.</summary>
    public static StageResult Empty(RowNotes notes) => new(notes, Epochs: [], RejectedEpochs: 0, Features: []);

    public static StageResult Read(BinaryReader reader) =>
        new(
            new RowNotes(reader.ReadString(), reader.ReadStrings(), reader.ReadStrings())
            {
                Quality = reader.ReadStrings(),
                Signal = reader.ReadString(),
            },
            reader.ReadArray<Epoch>(),
            reader.ReadInt32(),
            reader.ReadArray<float>()
        );

    public void Write(BinaryWriter writer)
    {
        writer.Write(Notes.Status);
        writer.WriteStrings(Notes.Warnings);
        writer.WriteStrings(Notes.Notices);
        writer.WriteStrings(Notes.Quality);
        writer.Write(Notes.Signal);
        writer.WriteArray<Epoch>(Epochs);
        writer.Write(RejectedEpochs);
        writer.WriteArray<float>(Features);
    }
}

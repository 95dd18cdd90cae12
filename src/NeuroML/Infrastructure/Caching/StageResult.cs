namespace NeuroML;

/// <summary>All that a stage makes of one row, apart from the samples.</summary>
internal sealed record StageResult(RowNotes Notes, Epoch[] Epochs, int RejectedEpochs, float[] Features)
{
    public long Bytes =>
        256
        + (24L * Epochs.Length)
        + (4L * Features.Length)
        + Notes.Warnings.Concat(Notes.Notices).Concat(Notes.Quality).Sum(note => 2L * note.Length);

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

namespace NeuroML.Recordings;

/// <summary>Decodes the bits of a BDF file's <c>Status</c> channel, whatever unit and range it declares.</summary>
internal static class BioSemiStatus
{
    private const int Bytes = 3;

    /// <summary>
    /// Returns the trigger codes, which stand in the low 16 bits, and the times at which bit 16 rises. The recorder sets that bit whenever
    /// it resumes after a pause.
    /// </summary>
    public static (List<Annotation> Triggers, List<double> JoinSeconds) Read(FileStream stream, EdfHeader header, long records)
    {
        List<Annotation> triggers = [];
        List<double> joins = [];
        EdfSignal? status = header.Signals.FirstOrDefault(signal => signal.Label.Equals("Status", StringComparison.OrdinalIgnoreCase));
        if (status is null || header.BytesPerSample != Bytes)
        {
            return (triggers, joins);
        }

        byte[] bytes = new byte[status.SamplesPerRecord * Bytes];
        int? codeBefore = null;
        bool wasResuming = true;
        for (long record = 0; record < records; record++)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            stream.Position = header.DataOffset + (record * header.RecordBytes) + status.Offset;
            stream.ReadExactly(bytes);
            for (int i = 0; i < status.SamplesPerRecord; i++)
            {
                int code = bytes[Bytes * i] | (bytes[(Bytes * i) + 1] << 8);
                bool isResuming = (bytes[(Bytes * i) + 2] & 1) != 0;
                if (codeBefore is not null && code != codeBefore && code != 0)
                {
                    triggers.Add(new Annotation(Seconds(record, i), 0, Say($"Status {code}")));
                }

                if (isResuming && !wasResuming)
                {
                    joins.Add(Seconds(record, i));
                }

                codeBefore = code;
                wasResuming = isResuming;
            }
        }

        return (triggers, joins);

        double Seconds(long record, int sample) =>
            ((record * status.SamplesPerRecord) + sample) * header.RecordSeconds / status.SamplesPerRecord;
    }
}

namespace NeuroML.Recordings.Tests;

/// <summary>Writes Micromed's traces with a header of type 4. The first event is a trigger, and the second a note.</summary>
internal static class TrcBytes
{
    public const string Surname = "Mustermann";

    public static byte[] Of(TestSignal signal, int width, bool hasPause = false)
    {
        const int Ground = 32768;

        // The electrodes are listed in the reverse of the order in which they are stored.
        ByteWriter order = new ByteWriter().Put(signal.Names.Select((_, index) => (ushort)(signal.Channels - 1 - index)));
        ByteWriter electrodes = new();
        foreach (string name in signal.Names.Reverse())
        {
            int start = electrodes.Length;
            electrodes
                .Put<byte>(1, 0)
                .Text(name, 6)
                .Text("G2", 6)
                .Put(0, 65535, Ground, -3200, 3200)
                .At(start + 44)
                .Put<ushort>(1)
                .At(start + 128);
        }

        ByteWriter pieces = hasPause
            ? new ByteWriter().Put(500, 0, 500 + signal.Half + (TestSignal.PauseSeconds * signal.Rate), signal.Half)
            : new();
        ByteWriter triggers = new ByteWriter().Put(signal.Events[0].Frame).Put(signal.Events[0].Code).Put(-1).Put<short>(-1);
        ByteWriter notes = new ByteWriter().Put(signal.Events[1].Frame).Text(Invariant($"{signal.Events[1].Code}"), 40).At(88);
        Dictionary<string, ByteWriter> zones = new()
        {
            ["ORDER"] = order,
            ["LABCOD"] = electrodes,
            ["NOTE"] = notes,
            ["TRONCA"] = pieces.At(32),
            ["TRIGGER"] = triggers,
        };

        ByteWriter file = new ByteWriter()
            .Text("* MICROMED  Brain-Quick file *")
            .At(64)
            .Text(Surname)
            .At(128)
            .Put<byte>(4, 3, 121, 5, 6, 7)
            .At(640);
        foreach ((int index, (string name, ByteWriter zone)) in zones.Index())
        {
            int offset = file.Length;
            file.At(176 + (16 * index)).Text(name, 8, ' ').Put(offset, zone.Length).At(offset).Bytes(zone.ToArray());
        }

        int dataOffset = file.Length;
        file.At(138).Put(dataOffset).Put((ushort)signal.Channels, (ushort)(signal.Channels * width), (ushort)signal.Rate, (ushort)width);
        file.At(175).Put<byte>(4).At(dataOffset);
        return file.Put(signal.Multiplexed().SelectMany(count => BitConverter.GetBytes(count + Ground)[..width])).ToArray();
    }
}

using System.Text;

namespace NeuroML.Recordings.Tests;

/// <summary>Writes FIF files, with the tag numbers of mne-tools/fiff-constants.</summary>
internal sealed class FifBytes
{
    private const int Int32Type = 3;
    private const int FloatType = 4;
    private const int TextType = 10;
    private const int PackedType = 16;

    // The first sample lies this long after the start of the measurement, from which annotations count.
    private const int LeadSeconds = 2;

    private readonly ByteWriter _file = new(isBigEndian: true);
    private readonly TestSignal _signal;

    private FifBytes(TestSignal signal)
    {
        _signal = signal;
        Tag(100, 31, Numbers(0x10003, 0, 0, 0, 0));
        Tag(101, Int32Type, Numbers(-1));
        Open(100);
        Open(101);
        Tag(200, Int32Type, Numbers(signal.Channels));
        Tag(201, FloatType, Numbers<float>(signal.Rate));
        Tag(204, Int32Type, Numbers((int)(TestSignal.Start - DateTime.UnixEpoch).TotalSeconds - LeadSeconds, 0));
        foreach ((int index, string name) in signal.Names.Index())
        {
            ByteWriter channel = new ByteWriter(isBigEndian: true)
                .Put(index + 1, index + 1, 2)
                .Put(1, TestSignal.MicrovoltsPerCount * 1e-6f);
            Tag(203, 30, channel.Put(1).At(72).Put(107, 0).Text(name, 16).ToArray());
        }

        Close(101);
    }

    public static byte[] Raw(TestSignal signal, bool isPacked = false, bool hasPause = false) =>
        new FifBytes(signal).WithBuffers(0, signal.Length, isPacked, hasPause).End(102);

    public static Dictionary<string, byte[]> Split(TestSignal signal) =>
        new()
        {
            ["a_raw.fif"] = new FifBytes(signal).WithBuffers(0, signal.Half).WithReference(role: 2, "a_raw-1.fif").End(102),
            ["a_raw-1.fif"] = new FifBytes(signal).WithBuffers(signal.Half, signal.Length).WithReference(role: 1, "a_raw.fif").End(102),
        };

    /// <summary>Writes the two halves as epochs.</summary>
    public static byte[] Epochs(TestSignal signal)
    {
        const int Matrix = 0x40000000;
        FifBytes fif = new(signal);
        fif.Open(373);
        fif.Open(361);
        fif.Tag(3561, Int32Type, Numbers(0, 0, 7, 5000, 0, 9));
        fif.Tag(206, TextType, "left:7;right:9"u8.ToArray());
        fif.Close(361);
        IEnumerable<float> values = signal
            .ByChannel(0, signal.Half)
            .Concat(signal.ByChannel(signal.Half, signal.Half))
            .Select(count => (float)count);
        fif.Tag(302, Matrix | FloatType, [.. Numbers(values), .. Numbers(signal.Half, signal.Channels, 2, 3)]);
        return fif.End(373);
    }

    private static byte[] Numbers<T>(params IEnumerable<T> values)
        where T : unmanaged => new ByteWriter(isBigEndian: true).Put(values).ToArray();

    private FifBytes WithBuffers(int first, int end, bool isPacked = false, bool hasPause = false)
    {
        float[] onsets = [.. _signal.Events.Select(item => (float)(LeadSeconds + _signal.SecondsAt(item.Frame, hasPause)))];
        Open(3810);
        Tag(3568, FloatType, Numbers(onsets));
        Tag(3569, FloatType, Numbers(onsets));
        Tag(206, TextType, Encoding.UTF8.GetBytes(string.Join(':', _signal.Events.Select(item => item.Code))));
        Close(3810);
        Open(102);
        Tag(208, Int32Type, Numbers((LeadSeconds * _signal.Rate) + first));
        foreach (int frame in _signal.SecondStarts().Where(frame => frame >= first && frame < end))
        {
            if (hasPause && frame == _signal.Half)
            {
                Tag(301, Int32Type, Numbers(TestSignal.PauseSeconds));
            }

            IEnumerable<short> counts = _signal.Multiplexed(frame, _signal.Rate);
            Tag(300, isPacked ? PackedType : FloatType, isPacked ? Numbers(counts) : Numbers(counts.Select(count => (float)count)));
        }

        return this;
    }

    private FifBytes WithReference(int role, string name)
    {
        Open(118);
        Tag(115, Int32Type, Numbers(role));
        Tag(118, TextType, Encoding.UTF8.GetBytes(name));
        Close(118);
        return this;
    }

    private byte[] End(int block)
    {
        Close(block);
        Close(100);
        return _file.Put(108, 0, 0, -1).ToArray();
    }

    private void Open(int block) => Tag(104, Int32Type, Numbers(block));

    private void Close(int block) => Tag(105, Int32Type, Numbers(block));

    private void Tag(int kind, int type, byte[] content) => _file.Put(kind, type, content.Length, 0).Bytes(content);
}

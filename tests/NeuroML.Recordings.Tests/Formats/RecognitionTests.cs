using System.IO.Compression;
using System.Text;

namespace NeuroML.Recordings.Tests;

/// <summary>A file's content chooses its reader, and what is not read is refused by name.</summary>
public sealed class RecognitionTests : Scratch
{
    private static readonly TestSignal Signal = TestSignal.Of(["Fz", "Cz", "Pz"], rate: 100, seconds: 2);

    public static TheoryData<string> SingleFiles =>
        [.. "edf bdf fif fif-gzipped gdf-1 gdf-2 cnt micromed egi xdf xdf-gzipped npy npz".Split(' ')];

    [Theory]
    [MemberData(nameof(SingleFiles))]
    public void A_file_is_read_under_any_ending(string name)
    {
        FormatVariant variant = FormatVariant.All[name];
        byte[] bytes = variant.Write(Signal).Values.Single();
        foreach (string other in (string[])["b.dat", "b.cnt", "b.raw", "b.edf", "b"])
        {
            RecordingFile file = RecordingFile.Open(Write(other, bytes), variant.Options(Signal));
            Assert.StartsWith(variant.Format, file.Format, StringComparison.Ordinal);
            Assert.Equal(Signal.Length, file.Length);
        }
    }

    [Theory]
    [InlineData("a.cnt", "RIFF\0\0\0\0CNT ", "ANT Neuro", "Export it from eego")]
    [InlineData("a.cnt", "RF64\0\0\0\0CNT ", "ANT Neuro", "Export it from eego")]
    [InlineData("a.e", "\0\0\0\0", "Nicolet's .e", "Export it from NicoletOne")]
    [InlineData("a.npy", "\u0080\u0004cos\nsystem\n", "pickle", "numpy.save")]
    [InlineData("a.eeg", "Version 3.0\0", "Neuroscan file of epochs", ".cnt")]
    [InlineData("a.trc", "#9000WAVEDESC", "oscilloscope", "no EEG")]
    [InlineData("a.raw", "II*\0", "not EGI's", "Export it")]
    public void Another_format_with_a_known_ending_is_refused_with_the_way_out(string name, string content, string cause, string cure) =>
        Expect.Refusal(() => RecordingFile.Open(Write(name, Encoding.Latin1.GetBytes(content))), name, cause, cure);

    [Theory]
    [InlineData("brainvision", "a.eeg", ".vhdr")]
    [InlineData("persyst", "a.dat", ".lay")]
    [InlineData("nihon-kohden", "a.LOG", ".EEG")]
    [InlineData("nicolet", "a.head", ".data")]
    [InlineData("curry", "a.cdt.dpa", ".cdt")]
    [InlineData("fif-split", "a_raw-1.fif", "a_raw.fif")]
    public void A_partner_file_points_to_its_recording(string variant, string partner, string main)
    {
        FormatVariant.All[variant].Save(Folder, Signal);
        Expect.Refusal(() => RecordingFile.Open(PathOf(partner)), main);
    }

    [Fact]
    public void An_array_of_objects_is_never_unpickled()
    {
        byte[] objects = NumPyBytes.Array("|O", "3, 200", "\u0080\u0004cos\nsystem\n"u8.ToArray());
        Expect.Refusal(() => RecordingFile.Open(Write("a.npy", objects)), "pickle");
        Expect.Refusal(() => RecordingFile.Open(Write("a.npz", NumPyBytes.Archive(Signal, objects, CompressionLevel.Fastest))), "pickle");
    }

    [Fact]
    public void Compressed_input_is_refused_beyond_its_limit()
    {
        byte[] zeros = new byte[70 << 20];
        byte[] array = NumPyBytes.Array("<f4", "3, 6000000", zeros);

        Expect.Refusal(() => RecordingFile.Open(Write("a.fif.gz", Pack(FifBytes.Raw(Signal)))), "200 times");
        Expect.Refusal(() => RecordingFile.Open(Write("a.xdfz", Pack(XdfBytes.Of(Signal)))), "200 times");
        Expect.Refusal(() => RecordingFile.Open(Write("a.npz", NumPyBytes.Archive(Signal, array, CompressionLevel.Optimal))), "200 times");

        byte[] Pack(byte[] head)
        {
            using MemoryStream packed = new();
            using (GZipStream gzip = new(packed, CompressionLevel.Optimal))
            {
                gzip.Write(head);
                gzip.Write(zeros);
            }

            return packed.ToArray();
        }
    }
}

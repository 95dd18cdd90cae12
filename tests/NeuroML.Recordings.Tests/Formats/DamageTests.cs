using System.Text;
using CsCheck;

namespace NeuroML.Recordings.Tests;

/// <summary>Whatever is done to a file, the outcome is its content or a message. NEUROML_MUTATIONS raises the number of cases.</summary>
public sealed class DamageTests : Scratch
{
    private static readonly Dictionary<string, Func<byte[]>> Files = new Dictionary<string, Func<byte[]>>
    {
        ["a.edf"] = () =>
            (
                EdfBytes.Of("Fz", "ECG") with
                {
                    Reserved = "EDF+D",
                    Annotations = record => $"+{record * record}\u0014\u0014x\u0014\0",
                }
            ).ToBytes(),
        ["a.bdf"] = () => new EdfBytes(new("Fz", 20), new("Cz", 10), new("Status", 20)) { Is24Bit = true }.ToBytes(),
        ["a.vhdr"] = () =>
            Encoding.UTF8.GetBytes(Samples.VisionHeader("DataPoints=200\nSegmentationType=MARKERBASED\nSegmentDataPoints=100")),
        ["a.vmrk"] = () => Encoding.UTF8.GetBytes(Samples.Markers),
        ["a.eeg"] = () => Samples.Binary(Samples.Int16),
        ["text.vhdr"] = () =>
            Encoding.UTF8.GetBytes(Samples.VisionHeader("DataFormat=ASCII\nDataFile=text.dat", rest: "[ASCII Infos]\nSkipColumns=0")),
        ["text.dat"] = () => Encoding.UTF8.GetBytes(Samples.Text("", (_, values) => values.Replace(',', ' '), 30)),
        ["b.set"] = () => MatBytes.Of("plain", Samples.Eeglab("b.fdt")),
        ["b.fdt"] = () => Samples.Binary(Samples.Float32),
        ["a.csv"] = () => Encoding.UTF8.GetBytes(Samples.Text("%Sample Rate = 100\ntime,Fz,Cz,Pz,marker", length: 30)),
        ["a.txt"] = () => Encoding.UTF8.GetBytes(Samples.Text("", length: 30).Replace(',', ' ')),
        ["a.csv.gz"] = () => Samples.Gzip(Samples.Text(length: 30)),
        ["files.csv"] = () => "file,subject,label,start,stop,sample_rate\na.edf,1,x,0,1.5,\nb.set,2,\"y\",,,100\n"u8.ToArray(),
        ["features.csv"] = () => "subject;label;alpha;beta\n1;x;0,5;2\n2;y;;1e3\n"u8.ToArray(),
        ["files.xlsx"] = () => Samples.Workbook(["file", "subject", "label"], ["a.edf", "=7", "x"]),
        ["places.sfp"] = () =>
            Encoding.UTF8.GetBytes(
                string.Concat(Enumerable.Range(1, 9).Select(i => Invariant($"E{i} {Math.Sin(i):0.00} {Math.Cos(i):0.00} {i % 3}\n")))
            ),
        ["places.locs"] = () => "1 -18 0.511 Fp1\n2 18 0.511 Fp2\n"u8.ToArray(),
        ["places.ced"] = () => "Number\tlabels\ttheta\tradius\tX\tY\tZ\n1\tFp1\t-18\t0.511\t0.95\t0.309\t-0.03\n"u8.ToArray(),
        ["sub-1_task-a_eeg.json"] = () => "{\"SamplingFrequency\": 100, \"EEGReference\": \"Cz\"}"u8.ToArray(),
        ["sub-1_task-a_channels.tsv"] = () => "name\ttype\tunits\tstatus\nFz\tEEG\tuV\tgood\n"u8.ToArray(),
        ["sub-1_task-a_events.tsv"] = () => "onset\tduration\ttrial_type\n0.5\t1\tx\n"u8.ToArray(),
        ["sub-1_task-a_eeg.edf"] = () => EdfBytes.Of("Fz").ToBytes(),
    }
        .Concat(
            MatBytes.Versions.SelectMany(version => new Dictionary<string, Func<byte[]>>
            {
                [$"{version}.set"] = () => MatBytes.Of(version, new() { ["EEG"] = Samples.Eeglab(MatBytes.Ramp(3, 50)) }),
                [$"{version}.mat"] = () => MatBytes.Of(version, new() { ["x"] = MatBytes.Ramp(3, 50, false), ["fs"] = 100 }),
                [$"{version}-trials.mat"] = () => MatBytes.Of(version, new() { ["data"] = Samples.FieldTrip() }),
            })
        )
        .Concat(
            Directory
                .GetFiles(Repository.PathOf("tests/reference/mat"))
                .ToDictionary(path => Path.GetFileName(path), path => new Func<byte[]>(() => File.ReadAllBytes(path)))
        )
        .ToDictionary();

    public static TheoryData<string> Names => [.. Files.Keys];

    [Theory(Timeout = 600_000)]
    [MemberData(nameof(Names))]
    public Task A_mutated_or_cut_file_gives_its_content_or_a_message(string name) =>
        Task.Run(
            () =>
            {
                Files.ToList().ForEach(file => Write(file.Key, file.Value()));
                Survive(name, Files[name]());
            },
            TestContext.Current.CancellationToken
        );

    [Fact(Timeout = 600_000)]
    public Task So_does_a_file_that_MATLAB_itself_wrote_as_HDF5()
    {
        byte[] whole = File.ReadAllBytes(Repository.Outside("formats/eeglab/eegUtils/eeglab_hdf5.set"));
        return Task.Run(() => Survive("real.set", whole, Mutations.Cases / 5, reach: 12_000), TestContext.Current.CancellationToken);
    }

    private void Survive(string name, byte[] whole, int? cases = null, int? reach = null)
    {
        string path = Write(name, whole);
        Mutations.Survive(this, name, Gen.Int[0, (reach ?? whole.Length) - 1], cases ?? Mutations.Cases, () => Use(path));
    }

    private object Use(string path)
    {
        string name = Path.GetFileName(path);
        if (name.StartsWith("places", StringComparison.Ordinal))
        {
            return Electrodes.ReadPositions(path);
        }

        if (name.StartsWith('f'))
        {
            return new CohortInspection(Cohort.Scan(path)).ToJson();
        }

        Cohort.IsCohort(path);
        RecordingFile file = RecordingFile.Open(
            name.StartsWith("sub-", StringComparison.Ordinal)
                ? PathOf("sub-1_task-a_eeg.edf")
                : Path.GetExtension(name) switch
                {
                    ".vmrk" or ".eeg" or ".dat" => Path.ChangeExtension(path, ".vhdr"),
                    ".fdt" => PathOf("b.set"),
                    _ => path,
                }
        );
        return (new FileInspection(file).ToJson(), file.Problem is null ? file.Read() : null);
    }
}

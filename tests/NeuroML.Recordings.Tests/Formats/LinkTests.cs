namespace NeuroML.Recordings.Tests;

public sealed class LinkTests : Scratch
{
    public LinkTests()
    {
        this.WriteVision("data/");
        Write("data/pair.fdt", Samples.Binary(Samples.Float32));
        Write("data/pair.set", MatBytes.Of("plain", Samples.Eeglab("pair.fdt")));
        Write("data/whole.set", MatBytes.Of("compressed", Samples.Eeglab()));
        Write("data/matrix.mat", MatBytes.Of("plain", new() { ["fs"] = 100, ["x"] = MatBytes.Ramp(3, Samples.Length) }));
        Write("data/text.csv.gz", Samples.Gzip(Samples.Text()));
        Write("data/r.edf", (EdfBytes.Of("Fz") with { Records = 2 }).ToBytes());
    }

    [Theory]
    [InlineData("a.vhdr")]
    [InlineData("pair.set")]
    [InlineData("whole.set")]
    [InlineData("matrix.mat")]
    [InlineData("text.csv.gz")]
    [InlineData("r.edf")]
    public void Links_to_links_in_a_linked_folder_give_the_same_samples(string name)
    {
        Recording original = RecordingFile.Open(PathOf($"data/{name}")).Read();
        foreach (string file in Directory.GetFiles(PathOf("data")))
        {
            this.Annex(file);
            File.Move(file, file + "-1");
            File.CreateSymbolicLink(file, Path.GetFileName(file) + "-1");
        }

        Directory.CreateDirectory(PathOf("far/away"));
        Directory.CreateSymbolicLink(PathOf("far/away/data"), "../../data");
        Recording linked = RecordingFile.Open(PathOf($"far/away/data/{name}")).Read();
        Assert.Equal(Samples.Length, linked.Length);
        Assert.Equal(original.Samples.ToArray(), linked.Samples.ToArray());
    }

    [Fact]
    public void A_linked_header_or_table_finds_the_files_beside_its_target()
    {
        Write("data/cohort.csv", "file,subject,label\na.vhdr,1,x\n");
        File.CreateSymbolicLink(PathOf("b.vhdr"), "data/a.vhdr");
        File.CreateSymbolicLink(PathOf("cohort.csv"), "data/cohort.csv");
        Expect.Values(Samples.Ramp(3, gain: 0.5), RecordingFile.Open(PathOf("b.vhdr")).Read());
        Expect.Values(Samples.Ramp(3, gain: 0.5), Cohort.Load(Folder).Entries[0].Read());
    }

    [Theory]
    [InlineData("r.edf", "r.edf")]
    [InlineData("a.vhdr", "a.vhdr")]
    [InlineData("a.vhdr", "a.eeg")]
    [InlineData("a.vhdr", "a.vmrk")]
    [InlineData("pair.set", "pair.fdt")]
    [InlineData("text.csv.gz", "text.csv.gz")]
    public void Content_that_was_not_fetched_says_so(string opened, string absent)
    {
        (string Text, string Cure)[] pointers =
        [
            ("/annex/objects/MD5E-s9--00.edf\n", "datalad get"),
            ("../../.git/annex/objects/aa/bb/MD5E-s9--00.edf/MD5E-s9--00.edf", "datalad get"),
            ("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n", "git lfs pull"),
        ];
        foreach ((string text, string cure) in pointers)
        {
            Write($"data/{absent}", text);
            Expect.Refusal(() => RecordingFile.Open(PathOf($"data/{opened}")), absent, "not been fetched", cure);
        }

        this.Annex($"data/{absent}");
        Directory.Delete(PathOf(".git"), recursive: true);
        Expect.Refusal(() => RecordingFile.Open(PathOf($"data/{opened}")), absent, "not been fetched", "datalad get");
    }

    [Fact]
    public void A_broken_link_and_a_loop_are_named()
    {
        File.CreateSymbolicLink(PathOf("gone.edf"), "elsewhere/r.edf");
        File.CreateSymbolicLink(PathOf("loop.edf"), "loop.edf");
        Expect.Refusal(() => RecordingFile.Open(PathOf("gone.edf")), "it is a link to", "elsewhere");
        Expect.Refusal(() => RecordingFile.Open(PathOf("loop.edf")), "loop of links");
    }

    [Fact]
    public void Class_folders_may_be_links_and_a_link_back_lists_nothing_twice()
    {
        Write("store/a.edf", Files.Edf);
        Write("study/well/b.edf", Files.Edf);
        Directory.CreateSymbolicLink(PathOf("study/ill"), "../store");
        Directory.CreateSymbolicLink(PathOf("study/well/again"), "..");
        Directory.CreateSymbolicLink(PathOf("study/lost"), "../unmounted");
        Cohort cohort = Cohort.Load(PathOf("study"));
        Assert.Equal(["ill/a.edf", "well/b.edf"], cohort.Entries.Select(entry => entry.File));
        Expect.Among(cohort.Warnings, "Left out well/again");
        Expect.Among(cohort.Warnings, "Left out lost");
    }

    [Fact]
    public void Unfetched_texts_in_class_folders_are_not_taken_for_notes()
    {
        Write("study/ill/a.csv", "/annex/objects/MD5E-s9--00.csv\n");
        Expect.Refusal(() => Cohort.Load(PathOf("study")), "a.csv", "datalad get");
    }
}

using CsCheck;

namespace NeuroML.Recordings.Tests;

public sealed class UntidyListingTests : Scratch
{
    [Fact]
    public void Files_and_class_folders_in_other_formats_are_named()
    {
        this.WriteVision("well/");
        Write("well/README.md", "x");
        Write("ill/b.edf", Files.Edf);
        string[] unread = ["ill/c.fif", "ill/d.CNT", "ill/e.eeg", "unsure/f.mff/signal1.bin"];
        Array.ForEach(unread, name => Write(name, "x"));
        Cohort cohort = Cohort.Load(Folder);
        Assert.Equal(2, cohort.Entries.Count);
        Expect.Among(cohort.Warnings, $"missing: {string.Join(", ", unread)}. Export");
        Expect.Among(cohort.Warnings, "no recording that NeuroML reads: unsure.");
        Expect.Refusal(() => Cohort.Load(PathOf("unsure")), "no recordings", "f.mff");
    }

    [Theory]
    [InlineData("0|0|0.0|1|1.0|1.00", "0|0|0|1|1|1")]
    [InlineData("-1|-1.0|+1|1|01|1,0", "-1|-1|1|1|1|1")]
    [InlineData("0.5|0.50|1.0|1.0|1e+0|0.0", "0.5|0.5|1.0|1.0|1.0|0.0")]
    [InlineData("0|０|1|1|rest|ｒｅｓｔ", "0|0|1|1|rest|rest")]
    [InlineData("1|10|1.1|1E1|1a|1,000", "1|10|1.1|1E1|1a|1,000")]
    public void Labels_that_are_the_same_number_are_one(string written, string read)
    {
        IEnumerable<string> rows = written.Split('|').Select((label, i) => $"{Write($"{i}.edf", Files.Edf)};p{i};{label}\n");
        Cohort cohort = Cohort.Load(Write("cohort.csv", $"file;subject;label\n{string.Concat(rows)}"));
        Assert.Equal(read.Split('|'), cohort.Entries.Select(entry => entry.Label));
        Assert.Equal(written == read ? 0 : 1, cohort.Warnings.Count);
    }

    [Fact]
    public void A_subject_with_a_decimal_point_is_the_same_person_and_one_with_leading_zeros_is_not()
    {
        Array.ForEach(["a.edf", "b.edf", "c.edf"], name => Write(name, Files.Edf));
        Write("cohort.csv", "file,subject,label,run\na.edf,7,x,1\nb.edf,7.0,x,1.0\nc.edf,007,y,1\n");
        Cohort cohort = Cohort.Load(Folder, new() { Where = new Dictionary<string, string> { ["run"] = "1" } });
        Assert.Equal(["7", "7", "007"], cohort.Entries.Select(entry => entry.Subject));
    }

    [Fact]
    public void A_row_of_totals_is_no_subject()
    {
        Cohort cohort = Cohort.Load(Write("f.csv", "```\nsubject,label,alpha\ns1,0,1.5\ns2,1,2.5\nTotal,1,4\n```\n"));
        Assert.Equal(["s1", "s2"], cohort.Entries.Select(entry => entry.Subject));
        Expect.Among(cohort.Warnings, "line 5: left out");
    }

    [Fact]
    public void An_empty_table_of_participants_is_named_as_the_reason_for_a_missing_label()
    {
        Write("participants.tsv", "");
        Write("sub-1/eeg/sub-1_eeg.edf", Files.Edf);
        Expect.Refusal(() => Cohort.Load(Folder, new() { LabelColumn = "group" }), "are empty", "participants.tsv");
    }

    [Fact]
    public void TUH_names_give_the_subject_in_any_sub_folder_and_in_a_table()
    {
        string[] files =
        [
            "abnormal/01_tcp_ar/aaaaaaab_s001_t000.edf", "normal/01_tcp_ar/00000021_s004_t000.edf", "normal/aaaaaaab_s002_t001.edf",
        ];
        Array.ForEach(files, name => Write(name, Files.Edf));
        Check(Cohort.Load(Folder));
        Check(Cohort.Load(Write("cohort.csv", $"file,label\n{string.Concat(files.Select(file => $"{file},x\n"))}")));

        static void Check(Cohort cohort)
        {
            Assert.Equal(["aaaaaaab", "00000021", "aaaaaaab"], cohort.Entries.Select(entry => entry.Subject));
            Assert.Empty(cohort.Warnings);
        }
    }

    [Theory]
    [InlineData('\t', "\"tall", "5'11\"")]
    [InlineData('\t', "\"very\" tall", "5'11\"")]
    [InlineData('\t', "\"tall", "short\"")]
    [InlineData('\t', "\"tall", "short")]
    [InlineData('\t', "\"", "\"")]
    [InlineData(',', "\"tall", "5'11\"")]
    [InlineData(',', "\"very\" tall", "5'11\"")]
    [InlineData(';', "6'1\"", "5'11\"")]
    public void Stray_quotation_marks_are_text(char separator, string first, string second)
    {
        Cohort cohort = LoadNotes(separator, first, second);
        Assert.Equal([("A", first), ("B", second)], cohort.Entries.Select(entry => (entry.Label!, entry.Metadata["note"])));
    }

    [Fact]
    public void A_quoted_cell_that_may_have_swallowed_a_row_gets_a_warning() =>
        Expect.Among(LoadNotes(',', "\"tall", "short\"").Warnings, "runs from line 2 to line 3");

    [Fact]
    public void A_cell_that_is_quoted_by_the_rules_comes_back() =>
        Gen.Select(Gen.Char[",;"], Gen.Char["ab5\"',;\n"].Array[0, 8].Select(cell => $"x{new string(cell)}x").Array[2])
            .ForAll(100, table =>
            {
                (char separator, string[] notes) = table;
                string[] quoted = Array.ConvertAll(notes, note => $"\"{note.Replace("\"", "\"\"")}\"");
                Assert.Equal(
                    notes.Select(note => string.Join(' ', note.Split('\n', StringSplitOptions.RemoveEmptyEntries))),
                    LoadNotes(separator, quoted[0], quoted[1]).Entries.Select(entry => entry.Metadata["note"])
                );
            });

    private Cohort LoadNotes(char separator, string first, string second)
    {
        Write("a.edf", Files.Edf);
        Write("b.edf", Files.Edf);
        string[][] rows =
        [
            ["file", "note", "label"],
            ["a.edf", first, "A"],
            ["b.edf", second, "B"],
        ];
        return Cohort.Load(Write("cohort.csv", string.Join('\n', rows.Select(row => string.Join(separator, row)))));
    }
}

using System.Text;

namespace NeuroML.Recordings.Tests;

public sealed class TableTests : Scratch
{
    private const string Clean = "file,subject,label,start,stop\neeg/a.edf,007,Gesund,0.5,2.5\neeg/b.edf,7,Prüfung,1,3\n";

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["clean"] = Clean,
        ["tabs and CRLF"] = Clean.Replace(',', '\t').Replace("\n", "\r\n"),
        ["decimal commas"] = Clean.Replace(',', ';').Replace('.', ',').Replace(",edf", ".edf"),
        ["title"] = "Study file list, 2024\n\n" + Clean,
        ["empty rows"] = Clean.Replace("\neeg/b", "\n,,,,\n\neeg/b") + ",,,,\n",
        ["case and spaces"] = Clean.Replace("file,subject,label", " File ,SUBJECT,Label\u00A0").Replace(",Gesund", ", Gesund "),
        ["quotes"] = "\"" + Clean.Replace(",", "\",\"").Replace("\n", "\"\n\"")[..^1],
        ["Windows paths"] = Clean.Replace("eeg/a.edf", @".\EEG\A.edf").Replace("eeg/b", @"D:\study\eeg\b"),
        ["decomposed accents"] = Clean.Normalize(NormalizationForm.FormD),
        ["clock times"] = Clean.Replace(",1,3", ",0:01,00:00:03"),
    };

    public TableTests() => Array.ForEach(["eeg/a.edf", "eeg/b.edf"], name => Write(name, EdfBytes.Of("Fz", "Cz").ToBytes()));

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Every_ordinary_form_gives_the_clean_cohort(string form) => AssertClean(Write("cohort.csv", Forms[form]));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void Any_common_encoding_is_read(string name) =>
        AssertClean(Write("cohort.csv", [.. Encoding.GetEncoding(name).Preamble, .. Encoding.GetEncoding(name).GetBytes(Clean)]));

    [Fact]
    public void A_guessed_code_page_is_reported_and_can_be_stated()
    {
        string path = Write("cohort.csv", TextDecoding.Named("windows-1251").GetBytes("file,label\neeg/a.edf,Да\n"));
        Expect.Among(Cohort.Load(path).Warnings, "CohortOptions.Encoding");
        Assert.Equal("Да", Cohort.Load(path, new() { Encoding = "windows-1251" }).Entries[0].Label);
    }

    [Fact]
    public void A_workbook_keeps_the_zeros_that_it_shows() =>
        AssertClean(
            Write(
                "cohort.xlsx",
                Samples.Workbook(
                    ["A title"],
                    ["file", "subject", "label", "start", "stop"],
                    ["eeg/a.edf", "=7", "Gesund", "0.5", "2.5"],
                    [],
                    ["eeg/b.edf", "7", "Prüfung", "1", "3"]
                )
            )
        );

    [Theory]
    [InlineData("file,label,Label\neeg/a.edf,x,y", "two columns named")]
    [InlineData("file,label\neeg/a.edf,x,y", "line 2 has more cells")]
    [InlineData("file,label\neeg/a.edf,\"x\neeg/b.edf,y", "line 2 has a quotation mark")]
    [InlineData("file,subject,label\neeg/a.edf,,x", "line 2: the `subject` cell is empty")]
    [InlineData("file;label;stop\neeg/a.edf;x;1.250", "could be a fraction or thousands")]
    [InlineData("file,label,start,stop\neeg/a.edf,x,3,1", "0 ≤ start < stop")]
    [InlineData("file,label,start\neeg/a.edf,x,9", "nothing was recorded")]
    [InlineData("file,subject,label\neeg/a.edf,1,x\neeg/a.edf,2,y", "listed twice")]
    [InlineData("file,label\neeg/c.edf,x", "no such file")]
    [InlineData("recording,label,age\neeg/a.edf,x,70", "no `file` column")]
    public void A_fault_or_an_ambiguity_is_named(string table, string message) =>
        Expect.Refusal(() => Cohort.Load(Write("cohort.csv", table)), message);

    [Fact]
    public void Labels_that_differ_in_case_are_one_class()
    {
        Cohort cohort = Cohort.Load(Write("cohort.csv", "file,label,stop\neeg/a.edf,Rest,1\neeg/a.edf,Rest,2\neeg/b.edf,rest,1"));
        Assert.All(cohort.Entries, entry => Assert.Equal("Rest", entry.Label));
        Expect.Among(cohort.Warnings, "differ only in case");
    }

    [Fact]
    public void A_table_of_features_groups_its_rows_and_keeps_bookkeeping_out()
    {
        string path = Write(
            "f.csv",
            "n,subject,label,site,alpha,beta,mmse\n"
                + string.Concat(Enumerable.Range(0, 12).Select(i => $"{i},s{i / 3},{i / 6},1,{i * i},,{30 - (i / 6)}\n"))
                    .Replace(",4,,", ",4,0.5,")
        );
        Cohort cohort = Cohort.Load(path, new() { OtherLabelColumns = ["MMSE"] });
        Assert.True(Cohort.IsCohort(path));
        Assert.Equal(["alpha", "beta"], cohort.FeatureNames);
        Assert.Equal(["s0", "s1", "s2", "s3"], cohort.Entries.Select(entry => entry.Subject));
        Assert.Equal([0, float.NaN, 1, float.NaN, 4, 0.5f], cohort.Entries[0].Features.ToArray());
    }

    [Fact]
    public void A_word_among_features_is_a_fault() =>
        Expect.Refusal(() => Cohort.Load(Write("f.csv", "subject,label,alpha\n1,x,2\n2,x,3\n3,y,high")), "line 4, column `alpha`");

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData(" +cmd|x", "' +cmd|x")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("\t=1", "\"'\t=1\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("-1", "-1")]
    public void Written_text_is_never_a_formula(string text, string written)
    {
        using MemoryStream bytes = new();
        using (CsvWriter csv = new(bytes))
        {
            csv.Text(text);
        }

        Assert.Equal(written, Encoding.UTF8.GetString(bytes.ToArray()));
    }

    private static void AssertClean(string path)
    {
        Assert.True(Cohort.IsCohort(path));
        Assert.Equal(
            [("007", "Gesund", 0.5, 2.5, "a.edf"), ("7", "Prüfung", 1, 3, "b.edf")],
            Cohort
                .Load(path)
                .Entries.Select(entry =>
                    (entry.Subject, entry.Label!, entry.StartSeconds!.Value, entry.StopSeconds!.Value, Path.GetFileName(entry.Source!.Path))
                )
        );
    }
}

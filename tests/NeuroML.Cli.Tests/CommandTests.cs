using System.Globalization;
using System.Text.Json.Nodes;

namespace NeuroML.Cli.Tests;

public sealed class CommandTests(Trained trained) : Scratch
{
    [Fact]
    public void The_stored_files_fit_their_schemas()
    {
        Schemas.AssertResults(trained.PathOf("results"));
        Assert.All(Schemas.Rows(trained.PathOf("cohort/cohort.csv")), row => Schemas.AssertFits("cohort", row));
        Assert.Equal(
            "repeat,fold,subject,file,label,predicted,p_healthy,p_hemorrhagic,p_ischemic",
            File.ReadLines(trained.PathOf("results/predictions.csv")).First()
        );
    }

    [Fact]
    public void The_written_pipeline_rebuilds_the_same_result_at_another_number_of_threads()
    {
        Run run = Run.Of("train", trained.Cohort, "--pipeline", trained.PathOf("results/pipeline.yaml"), "--threads", "1", "--out", Folder)
            .Succeeds();
        Assert.Equal(File.ReadAllText(trained.PathOf("results/predictions.csv")), File.ReadAllText(PathOf("predictions.csv")));
        Assert.Equal(Probabilities(trained.Model, trained.Newcomer), Probabilities(PathOf("model.zip"), trained.Newcomer));
        Assert.All(["simulated", "not a medical device"], words => Assert.Contains(words, run.Output));
    }

    [Fact]
    public void Another_program_loads_the_model_and_gets_the_same_probabilities()
    {
        double[] expected = Probabilities(trained.Model, trained.Newcomer);
        Assert.Equal(expected, InAnotherProgram(trained.Newcomer), (a, b) => Math.Abs(a - b) < 1e-7);

        Recording original = RecordingFile.Open(trained.Newcomer).Read();
        Recording turned = original.Pick([.. Enumerable.Range(0, original.Channels.Count).Reverse()]).Resample(512);
        string[] labels = [.. turned.Channels.Select(name => $"EEG {name.Replace("T7", "T3").Replace("P8", "T6").ToUpperInvariant()}-REF")];
        EdfWriter.Write(PathOf("other.edf"), new Recording(turned.Samples, 512, labels));
        Assert.Equal(expected, InAnotherProgram(PathOf("other.edf")), (a, b) => Math.Abs(a - b) < 0.02);

        double[] InAnotherProgram(string recording) =>
            [
                .. Run.Apart([.. Run.Program("ScoreRecording"), trained.Model, recording])
                    .Succeeds()
                    .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Skip(1)
                    .Select(line => double.Parse(line.Split('\t')[1], CultureInfo.InvariantCulture)),
            ];
    }

    [Fact]
    public void A_recording_that_cannot_be_scored_gets_no_answer_and_the_reason()
    {
        EdfWriter.Write(PathOf("few.edf"), RecordingFile.Open(trained.Newcomer).Read(channels: ["Cz", "Pz"]));
        JsonNode answers = Run.Of("predict", trained.Model, PathOf("few.edf"), trained.Newcomer, "--json").Json;
        Assert.Null(answers[0]!["label"]);
        Assert.Contains("lacks 17", (string)answers[0]!["warnings"]![0]!);
        Assert.NotNull(answers[1]!["label"]);
    }

    [Fact]
    public void Inspect_prints_the_agreed_keys()
    {
        JsonNode file = Run.Of("inspect", trained.Newcomer, "--json").Json;
        Assert.Equal((250, 2500), ((double)file["sample_rate"]!, (int)file["samples"]!));
        Assert.Equal(
            ("EEG Fp1", "Fp1", "ecg"),
            ((string)file["channels"]![0]!["label"]!, (string)file["channels"]![0]!["name"]!, (string)file["channels"]![19]!["type"]!)
        );
        Assert.Contains("hemorrhagic", Run.Of("inspect", trained.Cohort).Succeeds().Output);
    }

    [Fact]
    public void The_quality_record_reaches_inspect_clean_train_and_predict()
    {
        Recording eeg = StrokeSimulator.Simulate(0, new() { Seconds = 30 }).Recording;
        EdfWriter.Write(PathOf("dead.edf"), eeg.Change(samples => samples[..eeg.Length].Clear()));
        Run.Of("train", trained.Cohort, "--pipeline", "clean", "--repeats", "1", "--out", PathOf("r")).Succeeds();
        JsonNode quality = Run.Of("predict", PathOf("r/model.zip"), PathOf("dead.edf"), "--json").Json[0]!["quality"]!;
        Assert.Equal("""[{"channel":"Fp1","reason":"flat"}]""", quality["repaired_channels"]!.ToJsonString());
        Assert.Contains("eye", quality["removed_components"]!.AsArray().Select(component => (string)component!["label"]!));
        Assert.Equal(
            quality.ToString(),
            Run.Of("inspect", PathOf("dead.edf"), "--pipeline", "clean", "--json").Json["cleaning"]![0]!["quality"]!.ToString()
        );
        Assert.Contains(
            "1 channel repaired (Fp1 flat)",
            Run.Of("clean", PathOf("dead.edf"), "--out", PathOf("clean.edf")).Succeeds().Output
        );
        Assert.Equal(eeg.Length, RecordingFile.Open(PathOf("clean.edf")).Length);
        Assert.Contains(Schemas.Rows(PathOf("r/recordings.csv")), row => row.ContainsKey("removed_components"));
    }

    [Fact]
    public void Several_labels_give_a_folder_each_and_skip_blank_rows()
    {
        Run.Of("train", trained.Cohort, "--pipeline", trained.Quick, "--label", "label,side", "--folds", "3", "--out", Folder).Succeeds();
        Assert.Equal((15, 10), ((int)Metrics("label")["subjects"]!, (int)Metrics("side")["subjects"]!));
    }

    [Fact]
    public async Task Features_are_the_same_as_CSV_and_as_Parquet()
    {
        Array.ForEach(["f.csv", "f.parquet"], name =>
            Run.Of("features", trained.Newcomer, "--pipeline", trained.Quick, "--out", PathOf(name)).Succeeds()
        );
        JsonObject[] rows = Schemas.Rows(PathOf("f.csv"));
        Assert.Equal(["file", "subject", "epoch", "start_seconds", "Fp1.log-band-power.delta"], rows[0].Take(5).Select(cell => cell.Key));
        Assert.Equal([0, 2, 4, 6, 8], rows.Select(row => (double)row["start_seconds"]!));
        await using FileStream stream = File.OpenRead(PathOf("f.parquet"));
        var table = await Parquet.Serialization.ParquetSerializer.DeserializeUntypedAsync(stream, cancellationToken: Cancellation);
        Assert.Equal(
            rows.Select(row => (float)(double)row["O2.log-band-power.alpha"]!),
            table.Data.Select(row => (float)row["O2.log-band-power.alpha"])
        );
    }

    [Fact]
    public void A_table_of_features_gives_the_result_of_the_recordings_that_it_came_from()
    {
        Run.Of("features", trained.Cohort, "--pipeline", trained.Quick, "--out", PathOf("f.csv")).Succeeds();
        Dictionary<string, string> labels = File.ReadLines(trained.PathOf("cohort/cohort.csv"))
            .Select(line => line.Split(','))
            .ToDictionary(cells => cells[0], cells => cells[2]);
        File.WriteAllLines(PathOf("labelled.csv"), File.ReadLines(PathOf("f.csv")).Select(line => $"{line},{labels[line.Split(',')[0]]}"));
        Run.Of("train", trained.Cohort, "--pipeline", trained.Quick, "--out", PathOf("a")).Succeeds();
        Run.Of("train", PathOf("labelled.csv"), "--pipeline", trained.Quick, "--out", PathOf("b")).Succeeds();
        Assert.Equal(File.ReadAllText(PathOf("a/predictions.csv")), File.ReadAllText(PathOf("b/predictions.csv")));
        Assert.Equal(Probabilities(PathOf("a/model.zip"), trained.Cohort), Probabilities(PathOf("b/model.zip"), PathOf("f.csv")));
        Schemas.AssertFits("metrics", Metrics("b"));
        Run.Of("predict", PathOf("b/model.zip"), trained.Newcomer).IsRefused("ready-made features");
    }

    [Fact]
    public void A_mixed_cohort_trains_one_model_and_the_result_says_what_was_done()
    {
        List<string> table = ["file,subject,label,unit"];
        foreach ((int index, CohortEntry entry) in Cohort.Load(trained.Cohort).Entries.Index())
        {
            Recording eeg = entry.Read();
            eeg =
                index == 0 ? eeg.Resample(500)
                : index == 1 ? eeg.Pick([.. Enumerable.Range(1, 18).Reverse()])
                : eeg;
            string name = index == 2 ? "volts.csv" : $"{index}.edf";
            if (index == 2)
            {
                File.WriteAllLines(
                    PathOf(name),
                    Enumerable
                        .Range(0, eeg.Length)
                        .Select(n =>
                            string.Join(
                                ',',
                                eeg.Channels.Select((_, c) => eeg.Channel(c)[n] / 1e6)
                                    .Prepend(n / 250.0)
                                    .Select(value => value.ToString(CultureInfo.InvariantCulture))
                            )
                        )
                        .Prepend($"time,{string.Join(',', eeg.Channels)}")
                );
            }
            else
            {
                EdfWriter.Write(PathOf(name), eeg);
            }

            table.Add($"{name},={index}+1,@{entry.Label},{(index == 2 ? "V" : "")}");
        }

        Write("broken.edf", "not an EDF");
        File.WriteAllLines(PathOf("cohort.csv"), [.. table, "broken.edf,x,@healthy,"]);
        string[] command = ["train", Folder, "--pipeline", trained.Quick, "--out", PathOf("r")];
        Run.Of(command).IsRefused("broken.edf");
        Run.Of([.. command, "--skip-unreadable"]).Succeeds();
        Assert.Equal("broken.edf", (string)Metrics("r")["skipped"]![0]!["file"]!);
        Assert.All(["Resampled from 500 Hz", "interpolated, since the recording lacks them: Fp1"], words =>
            Assert.Contains(words, Metrics("r")["findings"]!.ToString())
        );
        Assert.InRange((double)Metrics("r")["auc"]!["value"]!, 0.8, 1);
        Assert.All(Directory.GetFiles(PathOf("r"), "*.csv"), path => Assert.DoesNotMatch("(?m)(^|,)\"?[=@+]", File.ReadAllText(path)));
    }

    [Fact]
    public void Annotations_label_many_rows_for_one_subject()
    {
        for (int person = 0; person < 6; person++)
        {
            float[] samples =
            [
                .. Signals.Mixture(3000, 100, person).Select((value, i) => i is >= 1000 and < 1800 ? 5 * (value - 100) : value - 100),
            ];
            EdfWriter.Write(PathOf($"{person}.edf"), new Recording(samples, 100, ["Cz"]), [new Annotation(10, 8, "Seizure")]);
        }

        Run.Of(
                "train",
                Folder,
                "--annotation",
                "seiz*=seizure",
                "--unannotated",
                "background",
                "--pipeline",
                trained.Quick,
                "--out",
                PathOf("r")
            )
            .Succeeds();
        Assert.Equal(
            (6, 18, 1),
            ((int)Metrics("r")["subjects"]!, (int)Metrics("r")["recordings"]!, (double)Metrics("r")["auc"]!["value"]!)
        );
    }

    [Theory]
    [InlineData("stress", "label", 72)]
    [InlineData("dementia", "Group", 88)]
    [InlineData("adhd", "label", 121)]
    public void A_real_cohort_trains_as_it_is(string name, string label, int recordings)
    {
        Run.Of(
                "train",
                Repository.Outside($"cohorts/{name}"),
                "--label",
                label,
                "--pipeline",
                "linear",
                "--repeats",
                "1",
                "--out",
                PathOf("r")
            )
            .Succeeds();
        Assert.Equal(recordings, (int)Metrics("r")["recordings"]!);
        Assert.InRange((double)Metrics("r")["auc"]!["low"]!, 0.5, 1);
    }

    private static double[] Probabilities(string model, string input) =>
        [
            .. Run.Of("predict", model, input, "--json")
                .Json.AsArray()
                .SelectMany(answer => answer!["probabilities"]!.AsObject().Select(entry => (double)entry.Value!)),
        ];

    private JsonNode Metrics(string folder) => JsonNode.Parse(File.ReadAllText(PathOf($"{folder}/metrics.json")))!;
}

using System.Net.Http.Json;
using System.Text.Json.Nodes;
using NeuroML.Recordings.Tests;

namespace NeuroML.Studio.Tests;

public sealed class FormatTests(Served served) : Scratch
{
    private static readonly string[] Named =
    [
        .. "fif-split fif-gzipped gdf-2 cnt nihon-kohden micromed persyst nicolet curry curry-7 xdf npz".Split(' '),
    ];

    [Fact]
    public async Task An_upload_gets_one_answer_in_every_format_whichever_of_its_files_comes_first()
    {
        TestSignal signal = TestSignal.Of(RecordingFile.Open(Path.Combine(served.Root, Served.Stroke)).Read(), seconds: 10);
        string expected = (await Post("api/predict?model=side/model.zip", "edf", signal))[0]!["probabilities"]!.AsObject().ToJsonString();

        foreach (string name in Named)
        {
            JsonNode answer = (await Post("api/predict?model=side/model.zip", name, signal))[0]!;
            Assert.Equal(FormatVariant.All[name].Write(signal).Keys.First(), (string)answer["file"]!);
            Assert.Equal(expected, answer["probabilities"]!.ToJsonString());
        }
    }

    [Fact]
    public async Task A_folder_shows_each_recording_once_and_draws_it()
    {
        TestSignal signal = TestSignal.Of(["Fz", "Cz", "Pz"], rate: 100, seconds: 4);
        string[] names =
        [
            .. Named
                .Concat(["egi", "mff"])
                .Select(name => $"{name}/{Path.GetFileName(FormatVariant.All[name].Save(PathOf(name), signal))}"),
        ];
        await using StudioServer server = await StudioServer.StartAsync(new(), Folder, new(), Cancellation);

        JsonNode library = (await served.Client.GetFromJsonAsync<JsonNode>($"{server.Address}api/library", Cancellation))!;

        Assert.Equal(names.Order(), library["recordings"]!.AsArray().Select(name => (string)name!).Order());
        foreach (string name in names)
        {
            using HttpResponseMessage traces = await served.Client.GetAsync($"{server.Address}api/traces?file={name}", Cancellation);
            Assert.True(traces.IsSuccessStatusCode, name);
        }
    }

    [Fact]
    public async Task The_files_of_an_MFF_folder_are_one_upload()
    {
        JsonNode upload = await Post("api/uploads", "mff", TestSignal.Of(["Fz", "Cz", "Pz"], rate: 100, seconds: 4));

        string recording = await served.Client.GetStringAsync($"api/recording?file={upload["file"]}", Cancellation);
        await served.Client.DeleteAsync($"api/uploads?file={upload["file"]}", Cancellation);

        Assert.Contains("EGI MFF", recording, StringComparison.Ordinal);
    }

    private async Task<JsonNode> Post(string route, string variant, TestSignal signal)
    {
        using MultipartFormDataContent form = [];
        foreach ((string name, byte[] bytes) in FormatVariant.All[variant].Write(signal).Reverse())
        {
            form.Add(new ByteArrayContent(bytes), "file", Path.GetFileName(name));
        }

        using HttpResponseMessage response = await served.Client.PostAsync(route, form, Cancellation);
        string text = await response.Content.ReadAsStringAsync(Cancellation);
        Assert.True(response.IsSuccessStatusCode, $"{variant}: {text}");
        return JsonNode.Parse(text)!;
    }
}
